(* The record [complex_numbers] is not empty: R[i] is one, for any complete ordered field R, and so
   for the standard library's reals. This is the only proof file that uses classical axioms.

   A real Cauchy sequence tends to the supremum of its eventual lower bounds. A complex one is
   treated by its real and imaginary parts. *)
From mathcomp Require Import all_ssreflect all_algebra complex classical_sets reals Rstruct.
From FermiGibbs Require Import Compatibility Numbers Limits.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.
Local Open Scope complex_scope.

Section OverRealType.
Variable R : realType.
Notation C := R[i].

Lemma nonnegative_is_real (x : C) : 0 <= x -> exists2 r : R, 0 <= r & x = r%:C.
Proof. by case: x => a b; rewrite lecE /= => /andP[/eqP -> a_ge0]; exists a. Qed.

Lemma complex_archimedean (x : C) : 0 <= x -> exists k, x <= k%:R.
Proof.
case/nonnegative_is_real => r /archi_boundP /ltW bound ->; exists (Num.bound r).
by move: bound; rewrite -lecR rmorph_nat.
Qed.

Lemma norm_of_real (r : R) : `|r%:C : C| = `|r|%:C.
Proof. by rewrite normc_def /= expr0n addr0 sqrtr_sqr. Qed.

Definition eventual_lower_bounds (u : nat -> R) : set R :=
  fun x => exists K0, forall K, (K0 <= K)%N -> x <= u K.

Definition real_limit (u : nat -> R) : R := sup (eventual_lower_bounds u).

Lemma real_limit_near (u : nat -> R) K0 (e : R) :
  (forall K, (K0 <= K)%N -> `|u K - u K0| <= e) -> `|real_limit u - u K0| <= e.
Proof.
move=> close; have lower : eventual_lower_bounds u (u K0 - e).
  by exists K0 => K /close; rewrite ler_distl => /andP[].
have upper : ubound (eventual_lower_bounds u) (u K0 + e).
  move=> x [K1 below]; apply: le_trans (below _ (leq_maxr K0 K1)) _.
  by have := close _ (leq_maxl K0 K1); rewrite ler_distl => /andP[].
rewrite ler_distl; apply/andP; split; last by apply: sup_le_ub upper; exists (u K0 - e).
by apply: sup_upper_bound (lower); split; [exists (u K0 - e) | exists (u K0 + e)].
Qed.

Lemma real_part_tends (u : nat -> C) : cauchy u ->
  tends (fun K => (complex.Re (u K))%:C : C) (real_limit (fun K => complex.Re (u K)))%:C.
Proof.
move=> u_cauchy eps /(small_multiple (ler0n _ 2)) [e e_gt0 small].
have [K0 close] := u_cauchy e e_gt0; have [r _ e_eq] := nonnegative_is_real (ltW e_gt0).
have real_close K : (K0 <= K)%N -> `|complex.Re (u K) - complex.Re (u K0)| <= r.
  move/close/(le_trans (normc_ge_Re _)); rewrite e_eq lecR.
  by case: (u K) (u K0) => [a b] [c d].
exists K0 => K /real_close near; apply: le_trans small.
rewrite -rmorphB norm_of_real e_eq mulr_natl mulr2n -rmorphD lecR.
apply: le_trans (ler_distD (complex.Re (u K0)) _ _) (lerD near _).
by rewrite distrC; apply: (real_limit_near real_close).
Qed.

(* The imaginary part of z is minus the real part of z i. *)
Definition complex_limit (u : nat -> C) : C :=
  (real_limit (fun K => complex.Re (u K)))%:C -
  'i%C * (real_limit (fun K => complex.Re (u K * 'i%C)))%:C.

Lemma complex_complete (u : nat -> C) : cauchy u -> tends u (complex_limit u).
Proof.
move=> u_cauchy; have turned : cauchy (fun K => u K * 'i%C).
  move=> eps /u_cauchy [K0 close]; exists K0 => K /close.
  by rewrite -mulrBl normrM [`|'i%C|]normCi mulr1.
apply: tends_ext (tends_sub (real_part_tends u_cauchy) (tends_scale _ (real_part_tends turned))).
by move=> K; rewrite ReiNIm rmorphN mulrN opprK -complexE.
Qed.

Definition complex_numbers_over : complex_numbers :=
  ComplexNumbers complex_archimedean complex_complete.
End OverRealType.

(* The phantom lets Coq find the structure of the reals from their type. *)
Definition standard_complex_numbers : complex_numbers :=
  (fun (R : realType) (_ : phant R) => complex_numbers_over R) _ (Phant Rdefinitions.R).
