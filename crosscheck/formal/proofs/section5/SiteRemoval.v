(* Lemma 5.9: taking one site out of S changes exp(-beta H^S) by a factor close to I.

   That factor is M at -2 beta (erratum G4). Each string in its series has norm at most 1, and
   Lemma 3.1 bounds the sizes of the coefficients by a geometric series. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems.
From FermiGibbs Require Import Section5 Limits Strings Taylor Positivity.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section SiteRemoval.
Variables (C : complex_numbers) (sys : system C).

Lemma string_norm_at_most_1 (s : string_of sys) : norm_at_most (matrix_of s) 1.
Proof.
have -> : 1 = `|'i ^+ power s| * 1 :> C by rewrite normrX normCi expr1n mulr1.
apply: norm_at_most_scale; elim/big_rec: _ => [|k X _ rest]; first exact: norm_at_most_one.
rewrite -[1]mulr1; apply: norm_at_most_mul rest; apply: norm_at_most_unitary.
by rewrite gamma_hermitian gamma_square.
Qed.

Lemma taylor_matrix_norm (N beta : C) S (i : site_of sys) t :
  norm_at_most (taylor_matrix N beta S i t) (taylor_mass N beta S i t).
Proof.
rewrite /taylor_matrix /taylor_mass big_seq [X in norm_at_most _ X]big_seq.
apply: norm_at_most_sum => x /taylor_coefficient_ge0 x_ge0.
by have := norm_at_most_scale x.1 (string_norm_at_most_1 x.2); rewrite mulr1 ger0_norm.
Qed.

Lemma geometric_tail_le (K : C) J : 1 < K -> \sum_(t <- iota 1 J) K^-1 ^+ t <= (K - 1)^-1.
Proof.
move=> K_gt1; have K_gt0 := lt_trans ltr01 K_gt1.
have gap_gt0 : 0 < K - 1 by rewrite subr_gt0.
elim: J => [|J IH]; first by rewrite big_nil invr_ge0 ltW.
rewrite /= big_cons (iotaDl 1 1) big_map; under eq_bigr do rewrite exprS.
rewrite -mulr_sumr expr1 -{1}[K^-1]mulr1 -mulrDr ler_pdivrMl //.
by rewrite -{2}(subrK 1 K) mulrDl mul1r mulfV ?lt0r_neq0 // lerD2l.
Qed.

Theorem lemma_5_9 : lemma_5_9_statement sys.
Proof.
move=> K beta S i K_gt1 beta_ge0 /temperature_bound hot _.
have double_ge0 : 0 <= beta * 2%:R by rewrite mulr_ge0 ?ler0n.
have := taylor_tail_converges 0 0 S i (- (beta * 2%:R)).
rewrite /M mulNr mulfK ?pnatr_eq0 // opprK => /norm_at_most_limit; apply=> J.
apply: norm_at_most_weaken (geometric_tail_le J K_gt1); apply: norm_at_most_sum => t _.
apply: norm_at_most_weaken (norm_at_most_scale _ (taylor_matrix_norm 0 0 S i t)) _.
rewrite normrX normrN ger0_norm // scaled_taylor_mass_le //.
by move: hot; rewrite invfM ler_pdivlMl ?ltr0n // !mulrA (mulrC 2%:R).
Qed.
End SiteRemoval.
