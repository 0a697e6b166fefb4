(* Corollary 3.3, about the program [word_law].

   A word of order t grows by a uniform draw from T_1 or T_2. The coin between them is weighted by
   the bounds on their sizes, so a word's coefficient stays below (L d)^t times its probability. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section2And3 Strings Taylor.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Uniform.
Variables (C : complex_numbers) (T : Type).

Definition spread (p : C) (words : seq T) := [seq (p / (size words)%:R, y) | y <- words].

Lemma spread_outcomes p words : [seq x.2 | x <- spread p words] = words.
Proof. by rewrite -map_comp map_id. Qed.

(* An empty set loses its share (erratum G5). *)
Lemma spread_total p words : 0 <= p -> \sum_(x <- spread p words) x.1 <= p.
Proof.
move=> p_ge0; rewrite big_map /= big_const_seq count_predT iter_addr_0.
by case: (size words) => // k; rewrite -(mulr_natr (p / _)) divfK ?pnatr_eq0.
Qed.
End Uniform.

Section WordLaw.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Variables (S : seq (site_of sys)) (i : site_of sys).
Notation d := (degree sys).
Notation L := (strength sys).
Notation given := (run_with sys N beta).
Notation taylor := (taylor_terms given S i).
Notation words := (word_law given S i).

(* The paper's P and 1 - P are [share t (2 t d)] and [share t (d + 1)]. *)
Definition share t (k : nat) : C := k%:R / (2 * t * d + d + 1)%:R.

Lemma shares_sum t : share t (2 * t * d) + share t (d + 1) = 1.
Proof. by rewrite -mulrDl -natrD addnA mulfV // pnatr_eq0 addn1. Qed.

Lemma word_lawS t : words t.+1 =
  flatten [seq spread (x.1 * share t (2 * t * d)) (by_commutator given S i t x.2) ++
               spread (x.1 * share t (d + 1)) (by_product given S i t x.2) | x <- words t].
Proof. by rewrite -[share t (d + 1)](addKr (share t (2 * t * d))) shares_sum addrC. Qed.

Lemma word_law_outcomes t : [seq x.2 | x <- words t] = taylor t.
Proof.
elim: t => // t IH; rewrite word_lawS taylor_termsS -IH map_flatten -!map_comp.
by congr flatten; apply: eq_map => x; rewrite /= map_cat !spread_outcomes.
Qed.

Lemma word_is_taylor_term t x : x \in words t -> x.2 \in taylor t.
Proof. by rewrite -word_law_outcomes; apply: map_f. Qed.

Definition likely_enough t (p c : C) := 0 < p /\ c <= (L * d%:R) ^+ t * p.

(* One of k terms of H is drawn with the share w, and the coefficient gains lambda / m. *)
Lemma one_more_letter t (p c : C) a (k w m : nat) :
  likely_enough t p c -> 0 <= c -> a \in terms sys -> (0 < k)%N -> (0 < m)%N ->
  (k * (2 * t * d + d + 1) <= d * w * m)%N ->
  likely_enough t.+1 (p * share t w / k%:R) (c * a.1 / m%:R).
Proof.
move=> [p_gt0 likely] c_ge0 a_in k_gt0 m_gt0 room.
have whole_gt0 : (0 < 2 * t * d + d + 1)%N by rewrite addn1.
have : (0 < d * w * m)%N by apply: leq_trans room; rewrite muln_gt0 k_gt0.
rewrite !muln_gt0 -andbA => /and3P[_ w_gt0 _].
split; first by rewrite !mulr_gt0 ?invr_gt0 ?ltr0n.
rewrite exprSr -(mulrA p) mulrACA -(mulrA c) -(mulrA L).
have a_ge0 := term_nonnegative a_in.
apply: ler_pM => //; first by rewrite divr_ge0 ?ler0n.
apply: ler_pM; rewrite ?invr_ge0 ?ler0n ?coefficient_le_strength //.
rewrite /share !mulrA !ler_pdivlMr ?ltr0n // -mulrA ler_pdivrMl ?ltr0n //.
by rewrite -!natrM ler_nat (mulnC m).
Qed.

Lemma word_likely_enough t x : x \in words t -> likely_enough t x.1 x.2.1.
Proof.
have d_gt0 := degree_at_least_1 sys.
elim: t x => [|t IH] y; first by rewrite inE => /eqP ->; split; rewrite /= ?mulr1 ?ltr01.
rewrite word_lawS => /flatten_mapP[x /[dup] /IH likely /word_is_taylor_term x_in].
have c_ge0 := taylor_coefficient_ge0 x_in.
rewrite mem_cat by_commutatorE by_productE /spread !size_map !size_filter.
case/orP => /mapP[_ /mapP[a + ->] ->]; rewrite mem_filter => /andP[chosen a_in];
  apply: one_more_letter => //; try by rewrite -has_count; apply/hasP; exists a.
  apply: leq_trans (leq_mul (T1_count x_in) (_ : _ <= 2 * t.+1 * d)%N) _;
  by move: (d) d_gt0; clear; nia.
apply: leq_trans (leq_mul (T2_count S i) (_ : _ <= 2 * t.+1 * d)%N) _;
by move: (d) d_gt0; clear; nia.
Qed.

Lemma word_chance_ge (b : C) t x :
  0 <= b -> b * L * d%:R <= 1 -> x \in words t -> b ^+ t * x.2.1 <= x.1.
Proof.
move=> b_ge0 small /word_likely_enough[/ltW p_ge0 likely].
apply: le_trans (ler_wpM2l (exprn_ge0 t b_ge0) likely) _.
by rewrite mulrA -exprMn mulrA ler_piMl // exprn_ile1 // !mulr_ge0 ?ler0n ?strength_nonnegative.
Qed.

Lemma word_law_total t : \sum_(x <- words t) x.1 <= 1.
Proof.
elim: t => [|t]; first by rewrite big_seq1.
apply: le_trans; rewrite word_lawS big_flatten big_map big_seq [X in _ <= X]big_seq.
apply: ler_sum => x /word_likely_enough[/ltW p_ge0 _].
rewrite big_cat -[X in _ <= X]mulr1 -(shares_sum t) mulrDr.
by apply: lerD; apply: spread_total; rewrite mulr_ge0 ?divr_ge0 ?ler0n.
Qed.

Lemma few_taylor_terms t : (size (taylor t) <= t`! * (d + 1) ^ t)%N.
Proof.
elim: t => // t IH; rewrite taylor_termsS size_flatten /shape -map_comp sumnE big_map.
apply: (@leq_trans (\sum_(x <- taylor t) t.+1 * (d + 1))).
  rewrite big_seq [X in (_ <= X)%N]big_seq; apply: leq_sum => x x_in.
  rewrite /comp size_cat by_commutatorE by_productE !size_map !size_filter.
  by apply: leq_trans (leq_add (T1_count x_in) (T2_count S i)) _; move: (d); clear; lia.
by rewrite big_const_seq count_predT iter_addn_0 factS expnS [X in (_ <= X)%N]mulnACA leq_mul.
Qed.

(* The paper's bound has room for the null outcome. *)
Lemma taylor_terms_size t : (size (taylor t) + (0 < t) <= t.+1`! * (d + 1) ^ t)%N.
Proof.
rewrite factS -mulnA mulSn leq_add ?few_taylor_terms //.
by case: t => // t; rewrite !muln_gt0 fact_gt0 expn_gt0 addn1.
Qed.
End WordLaw.

Section Corollary_3_3.
Variables (C : complex_numbers) (sys : system C).

Theorem corollary_3_3 : corollary_3_3_statement sys.
Proof.
move=> K N beta S i t K_gt0 beta_ge0 /temperature_bound hot _ /=; split.
- exact: word_law_outcomes.
- move=> p c s word; split; first by case/word_likely_enough: word.
  rewrite mulrAC -exprMn; apply: word_chance_ge word; first by rewrite mulr_ge0 // ltW.
  by rewrite (mulrC beta) -!(mulrA K) -ler_pdivlMl // mulr1.
- exact: word_law_total.
- by rewrite -(size_map snd) word_law_outcomes taylor_terms_size.
Qed.
End Corollary_3_3.
