(* Lemmas 5.12 and 5.15: the sampler of mu conditioned on t <= t_max, and how many outcomes it has.

   Corollary 3.3, with C = 2NR, makes the chance of keeping a word a probability. That chance
   divides by the word's own, so the kept words have the probabilities of Lemma 3.2. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section5 Taylor Draws WordLaw.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Sampler.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Variables (S : seq (site_of sys)) (i : site_of sys).
Notation R := (locality sys).
Notation d := (degree sys).
Notation given := (run_with sys N beta).

Lemma keepE t x : keep given t x = (2%:R * (beta * N * R%:R)) ^+ t * x.2.1 / x.1.
Proof. by rewrite !mulrA (mulrC _ x.2.1). Qed.

Lemma keep_is_probability t x :
  admissible sys N beta -> x \in word_law given S i t -> 0 <= keep given t x <= 1.
Proof.
move=> hot word; have [/ltW N_ge0 beta_ge0 _] := hot; have [p_gt0 _] := word_likely_enough word.
have c_ge0 := taylor_coefficient_ge0 (word_is_taylor_term word).
have rate_ge0 : 0 <= 2%:R * (beta * N * R%:R) by rewrite !mulr_ge0 ?ler0n.
rewrite keepE divr_ge0 ?(ltW p_gt0) ?mulr_ge0 ?exprn_ge0 //= ler_pdivrMr // mul1r.
apply: word_chance_ge word => //.
by rewrite -!(mulrA 2%:R) -ler_pdivlMl ?ltr0n // mulr1 admissible_rate.
Qed.

Lemma kept_words t :
  [seq (x.1 * keep given t x, (t, Some x.2.2)) | x <- word_law given S i t] =
  [seq (2%:R ^+ t * (x.1 * (beta * N * R%:R) ^+ t), (t, Some x.2)) | x <- taylor_terms given S i t].
Proof.
rewrite -word_law_outcomes -map_comp; apply/eq_in_map => x /word_likely_enough[p_gt0 _].
by rewrite keepE mulrC divfK ?lt0r_neq0 // exprMn mulrAC -mulrA.
Qed.

Lemma sampler_law_is_mu' t_max : sampler_law given t_max S i = mu' given t_max S i.
Proof.
rewrite /sampler_law /mu' /mu map_flatten -map_comp; congr flatten; apply: eq_map => t.
rewrite /comp order_lawE kept_words totalE big_map /= half_toE -!map_comp.
move: (1 - half_to _ _) => event.
have undo (c : C) : 2%:R ^- t / event * (2%:R ^+ t * c) = c / event.
  by rewrite mulrAC mulKf // expf_neq0 // pnatr_eq0.
congr ((_, _) :: _); last by apply: eq_map => x; rewrite /= undo.
by rewrite -mulr_sumr mulrBr undo mulr1 -mulrBl -mulr_suml (mulrC _ (_ ^+ t)).
Qed.

Lemma mu'_size t_max : (size (mu' given t_max S i) <= outcome_bound sys t_max)%N.
Proof.
rewrite size_map size_flatten /shape -map_comp sumnE big_map /outcome_bound -mulnA.
set most := (_`! * _)%N; have power_gt0 : (0 < (d + 1) ^ t_max)%N by rewrite expn_gt0 addn1.
apply: (@leq_trans (\sum_(t <- iota 1 t_max) most.+1)).
  rewrite big_seq [X in (_ <= X)%N]big_seq; apply: leq_sum => t.
  rewrite mem_iota add1n ltnS => /andP[_ t_small]; rewrite /= size_map ltnS.
  apply: leq_trans (few_taylor_terms _ _ _ _ _) (leq_mul _ _); last by rewrite leq_pexp2l ?addn1.
  exact/leq_fact/leqW.
rewrite big_const_seq count_predT iter_addn_0 size_iota !mulSn (mulnC most) leq_add2r.
by rewrite /most factS -mulnA ltnW // leq_pmulr // muln_gt0 fact_gt0.
Qed.
End Sampler.

Section Statements.
Variables (C : complex_numbers) (sys : system C).
Notation d := (degree sys).

Theorem lemma_5_12 : lemma_5_12_statement sys.
Proof.
move=> beta delta t_max S i hot _ /andP[rare _] _ /=.
rewrite mu_total sampler_law_is_mu'; split=> //.
- by move=> t x; apply: keep_is_probability.
- by rewrite lerB.
- by rewrite /mu' half_toE.
- exact: mu'_size.
Qed.

Lemma outcome_bound_le t : (outcome_bound sys t <= 2 ^ (t.+1 * (t + d)))%N.
Proof.
have factorial : (t.+1`! <= 2 ^ (t * t))%N.
  elim: t => // t IH; rewrite factS (leq_trans (leq_mul (ltn_expl t.+1 (ltnSn 1)) IH)) //.
  by rewrite -expnD leq_pexp2l //; clear; lia.
have power : ((d + 1) ^ t <= 2 ^ (d * t))%N.
  by rewrite expnM addn1; case: (t) => // k; rewrite leq_exp2r // ltn_expl.
apply: leq_trans (leq_mul (leq_mul (ltn_expl t (ltnSn 1)) factorial) power) _.
by rewrite -!expnD leq_pexp2l //; move: (d); clear; lia.
Qed.

(* Two draws, seven updates and two signs. *)
Lemma choices_size (given : input C (modes sys).*2) law v k :
  (forall S i, size (law S i) <= k)%N -> (size (choices given law v) <= 14 * k ^ 2)%N.
Proof.
move=> few; rewrite /choices; case: next_site => // i.
rewrite size_flatten /shape -map_comp sumnE big_map.
under eq_bigr do rewrite /comp size_flatten /shape -map_comp sumnE big_map /=.
by rewrite !big_const_seq count_predT !iter_addn_0 -mulnA leq_mul // leq_mul.
Qed.

Theorem lemma_5_15 : lemma_5_15_statement sys.
Proof.
move=> beta eps t_max j v _ _ children.
have few : (children <= 14 * outcome_bound sys t_max ^ 2)%N.
  by apply: choices_size => S i; apply: mu'_size.
split=> //; apply: leq_trans few _; rewrite expnD leq_mul // -mulnA (mulnC 2%N) expnM.
by rewrite leq_sqr outcome_bound_le.
Qed.
End Statements.
