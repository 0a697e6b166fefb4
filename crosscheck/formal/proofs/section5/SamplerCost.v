(* The count of operations in Theorem 5.11 is a polynomial in n and log(1 / eps). *)
From mathcomp Require Import all_ssreflect zify.
From FermiGibbs Require Import Cost Walk ChildSampler.
Set Implicit Arguments. Unset Strict Implicit.

(* [scale] is gamma_T + 2. The constants are parameters, so that Coq never writes them in unary. *)
Definition sampler_cost (c gamma scale n d bits : nat) : nat :=
  let t_max := bits + up_log 2 (8 * n.*2 * scale) in
  let t := estimate_cost n d + child_cost n d t_max in
  most_looks c bits.+1 * ((steps_in_a_look n.*2 c gamma bits.+1).+1 * (3 * t + n.*2 + 3)).

Section Powers.
Variable x : nat.
Hypothesis x_gt1 : 1 < x.

Lemma power_above_constant a b : a <= b -> a <= x ^ b.
Proof. by move/leq_trans; apply; apply/ltnW/ltn_expl. Qed.

Lemma power_above_product a b i j : a <= x ^ i -> b <= x ^ j -> a * b <= x ^ (i + j).
Proof. by rewrite expnD; apply: leq_mul. Qed.

Lemma power_above_sum a b i j : a <= x ^ i -> b <= x ^ j -> a + b <= x ^ (i + j).+1.
Proof.
move=> a_le b_le; rewrite expnS; apply: leq_trans (leq_mul x_gt1 (leqnn _)); rewrite mul2n -addnn.
by rewrite leq_add // (leq_trans a_le, leq_trans b_le) // leq_exp2l // (leq_addr, leq_addl).
Qed.

Lemma power_above_next a i : a <= x ^ i -> a.+1 <= x ^ i.+1.
Proof. by move/leq_ltn_trans; apply; rewrite ltn_exp2l. Qed.

Lemma power_above_power a i k l : a <= x ^ i -> k <= l -> a ^ k <= x ^ (i * l).
Proof.
move=> a_le k_le; apply: (@leq_trans (x ^ (i * k))); last by rewrite leq_exp2l // leq_mul.
by rewrite expnM; case: (k) => // m; rewrite leq_exp2r.
Qed.

Lemma power_above_log a i : a <= x ^ i -> up_log 2 a <= x ^ i.
Proof. by apply/leq_trans/up_log_min/ltnW/ltn_expl. Qed.
End Powers.

Lemma cost_is_polynomial c gamma scale most : exists k, forall n d bits,
  0 < n -> d <= most -> sampler_cost c gamma scale n d bits <= (n + bits + 1) ^ k.
Proof.
eexists=> n d bits n_gt0 d_le.
have : [/\ 1 < n + bits + 1, n <= (n + bits + 1) ^ 1 & bits <= (n + bits + 1) ^ 1] by split; lia.
move: (n + bits + 1) => x [x_gt1 n_le bits_le].
have exponent : 30 + 20 * lg d <= 30 + 20 * lg most.
  by rewrite leq_add2l leq_mul // ltnS leq_trunc_log.
rewrite /sampler_cost /most_looks /steps_in_a_look /estimate_cost /child_cost /draw_cost -!mul2n.
repeat lazymatch goal with
  | |- is_true (n <= _) => exact n_le
  | |- is_true (bits <= _) => exact bits_le
  | |- is_true (d <= _) => exact (power_above_constant x_gt1 d_le)
  | |- is_true (_ * _ <= _) => eapply power_above_product
  | |- is_true (_ + _ <= _) => eapply (power_above_sum x_gt1)
  | |- is_true (_.+1 <= _) => eapply (power_above_next x_gt1)
  | |- is_true (_ ^ 2 <= _) => eapply (power_above_power x_gt1); [|exact (leqnn 2)]
  | |- is_true (_ ^ _ <= _) => eapply (power_above_power x_gt1); [|exact exponent]
  | |- is_true (up_log 2 _ <= _) => eapply power_above_log
  | |- is_true (?a <= _) => exact (power_above_constant x_gt1 (leqnn a))
  end.
Qed.
