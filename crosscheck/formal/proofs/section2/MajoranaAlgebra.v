(* Section 2: matching states are states, and the statement that gathers the section's algebra.

   Each factor I + i gamma_k gamma_l is twice a projector, and commutes with the other factors. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section2And3.
From FermiGibbs Require Import Limits Exponential Positivity Strings Traces.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma psd_one_plus_involution (C : complex_numbers) D (X P : 'M[C]_D.+1) :
  dag X = X -> X * X = 1 -> GRing.comm X P ->
  positive_semidefinite P -> positive_semidefinite ((1 + X) * P).
Proof.
move=> hermitian square commute /(psd_sandwich (1 + X)).
rewrite dag_add dag_one hermitian -mulrA (commrD (commr1 P) (commr_sym commute)) mulrA.
have -> : (1 + X) * (1 + X) = 2%:R *: (1 + X).
  by rewrite mulrDl mul1r mulrDr mulr1 square (addrC X) scaler_nat mulr2n.
rewrite -scalerAl => /(@psd_scale _ _ 2%:R^-1); rewrite scalerK ?pnatr_eq0 //.
by apply; rewrite invr_ge0 ler0n.
Qed.

Section MajoranaAlgebra.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Implicit Types (m : seq (site * site)).

Lemma psd_pair_product m : matching m -> positive_semidefinite (pair_product m).
Proof.
elim: m => [_|[k l] m IH]; first by rewrite pair_product_nil; apply: psd_one.
rewrite /matching /= inE negb_or => /and3P[/andP[distinct k_unpaired] l_unpaired /IH].
rewrite pair_product_cons; apply: psd_one_plus_involution.
- by apply: matrix_hermitian; rewrite //= inE distinct.
- exact: pair_string_square.
by apply: matrix_commutes_with_pairs; rewrite /= k_unpaired l_unpaired.
Qed.

Lemma psd_matching_state m : matching m -> positive_semidefinite (matching_state m).
Proof. by move/psd_pair_product; apply: psd_scale; rewrite invr_ge0 ler0n. Qed.

Theorem algebra : algebra_statement sys.
Proof.
split=> [s t even_s even_t||m matching_m|].
- have uniq_s := even_string_uniq even_s; split.
  + exact: even_multiply.
  + exact: matrix_multiply.
  + exact: matrix_adjoint.
  + exact: dag_matrix.
  exact: matrix_swap.
- exact: trace_gamma.
- by split; [apply: psd_matching_state | apply: trace_matching_state].
exact: exp_converges.
Qed.
End MajoranaAlgebra.
