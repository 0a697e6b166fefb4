(* Section 3's telescoping identity.

   In a product of consecutive factors M, the exponentials in the middle cancel. What is left is
   exp(-beta H / 2), which is Hermitian. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section2And3 Limits Exponential Strings.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Telescoping.
Variables (C : complex_numbers) (sys : system C).

Lemma telescope_cancels (beta : C) (order : seq (site_of sys)) :
  uniq order -> telescope beta order = exp (- (beta / 2%:R) *: restricted order).
Proof.
elim: order => [_|i later IH /andP[once /IH rest]].
  by rewrite restricted_nil scaler0 exp_zero.
have removed : without i (i :: later) = later.
  by rewrite /= eqxx; apply/all_filterP; rewrite (all_predC (pred1 i)) has_pred1.
by rewrite /= rest /M removed mulrA -exp_scale_add addNr scale0r exp_zero mul1r.
Qed.

Theorem telescoping : telescoping_statement sys.
Proof.
move=> beta order /ger0_real beta_real every_site.
rewrite telescope_cancels ?(perm_uniq every_site) ?enum_uniq // restricted_full => [|k]; last first.
  by rewrite (perm_mem every_site) mem_enum.
rewrite dag_exp dag_scale_real; last by rewrite rpredN rpredM // rpredV realn.
by rewrite hamiltonian_hermitian -exp_scale_add -opprD -splitr.
Qed.
End Telescoping.
