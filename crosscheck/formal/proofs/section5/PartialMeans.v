(* The mean of sigma below a node, summed over the runs that draw no order above J.

   A larger J adds runs, and each adds a positive semidefinite matrix. So these sums grow towards
   the whole mean, and their traces grow towards q^ / p^. Lemmas 5.16 and 5.17 and Theorem 5.11 use
   this to bound what T' leaves out. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section2And3 Section4 Section5.
From FermiGibbs Require Import Limits Positivity Draws Runs Expectation Truncation NodeRatios.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma subseq_flatten_map (T U : eqType) (f g : T -> seq U) s t :
  subseq s t -> (forall x, subseq (f x) (g x)) -> subseq (flatten (map f s)) (flatten (map g t)).
Proof.
move=> + f_in_g; elim: t s => [|y t IH] [|x s] //=; first by rewrite sub0seq.
case: eqP => [-> /IH|_ /IH /= shorter]; first exact: cat_subseq.
exact: subseq_trans shorter (suffix_subseq _ _).
Qed.

Lemma psd_limit (C : complex_numbers) D J u (X : 'M[C]_D.+1) : converges u X ->
  (forall K, (J <= K)%N -> positive_semidefinite (u K)) -> positive_semidefinite X.
Proof.
move=> to_X u_psd; split.
  apply: converges_unique (converges_dag to_X) (converges_eventually (K1 := J) _ to_X).
  by move=> K /u_psd[].
move=> x; have := tends_inner x (converges_const 1) to_X; rewrite !mul1mx => to_form.
by apply: (tends_le_eventually (K1 := J) (tends_const 0) to_form) => K /u_psd[].
Qed.

Section PartialMeans.
Variables (C : complex_numbers) (sys : system C).
Notation operator := 'M[C]_((last_row sys).+1).

Variable beta : C.
Hypothesis hot : in_sampling_range sys beta.
Notation n := (modes sys).
Notation node := (node C n.*2).
Notation given := (run_with sys 25%:R beta).
Notation choices_up_to J := (choices given (mu given J)).
Notation mean_up_to J := (leaf_sum given (mu given J)).
Implicit Types (v : node).

Lemma chance_ge0 J v c : c \in choices_up_to J v -> 0 <= c.1.
Proof. exact: choices_nonnegative (sampling_law_nonnegative hot). Qed.

Lemma child_reachable J j v c :
  reachable given J j v -> c \in choices_up_to J v -> reachable given J j.+1 (child given v c.2).
Proof. by move=> at_v c_in; apply: one_step_on at_v _; exact: map_f. Qed.

(* Induction from the leaves up, on the number k of levels left. *)
Lemma levels_left_ind J (property : nat -> node -> Prop) :
  (forall v, remaining v = [::] -> reachable given J n.*2 v -> property 0%N v) ->
  (forall k j v i, reachable given J j v -> uniq (remaining v) -> next_site v = Some i ->
     (forall c, c \in choices_up_to J v -> property k (child given v c.2)) -> property k.+1 v) ->
  forall j v, reachable given J j v -> property (n.*2 - j)%N v.
Proof.
move=> at_leaf step j v; move levels: (n.*2 - j)%N => k.
elim: k j v levels => [|k IH] j v levels at_v; have size_S := reachable_size at_v.
  have [_] := reachable_remaining at_v; rewrite size_S levels addn0 => last_level.
  by rewrite last_level in at_v; exact: at_leaf (reachable_leaf at_v) at_v.
case next: (next_site v) => [i|]; last by move/no_next_site: next size_S => ->; rewrite levels.
apply: (step _ _ _ _ at_v (proj1 (reachable_remaining at_v)) next) => c /(child_reachable at_v).
by apply: IH; rewrite subnS levels.
Qed.

Lemma choices_grow J J' v : (J <= J')%N -> subseq (choices_up_to J v) (choices_up_to J' v).
Proof.
move=> le_J; rewrite /choices; case: next_site => // i.
have more_draws : subseq (mu given J (remaining v) i) (mu given J' (remaining v) i).
  by rewrite /mu -(subnKC le_J) iotaD map_cat flatten_cat prefix_subseq.
by apply: (subseq_flatten_map more_draws) => x; apply: (subseq_flatten_map more_draws) => y.
Qed.

Lemma more_choices J J' v : (J <= J')%N ->
  {added | perm_eq (choices_up_to J' v) (choices_up_to J v ++ added)}.
Proof. by move=> le_J; apply/perm_to_subseq/choices_grow. Qed.

Lemma weighted_sum_psd (T : eqType) (law : seq (C * T)) (X : C * T -> operator) :
  (forall x, x \in law -> 0 <= x.1 /\ positive_semidefinite (X x)) ->
  positive_semidefinite (\sum_(x <- law) x.1 *: X x).
Proof.
by move=> each; rewrite big_seq; apply: psd_sum => x /each[]; exact: psd_scale.
Qed.

Lemma partial_mean_psd J j v : reachable given J j v -> positive_semidefinite (mean_up_to J v).
Proof.
move=> at_v; apply: weighted_sum_psd => x x_in; split.
  exact: runs_nonnegative (sampling_law_nonnegative hot) x_in.
exact: tree_sigma_psd (leaves_reachable (mu_draws_within (leqnn J)) at_v x_in).
Qed.

Lemma partial_mean_grows J J' j v : (J <= J')%N -> reachable given J j v ->
  positive_semidefinite (mean_up_to J' v - mean_up_to J v).
Proof.
move=> le_J; move: j v.
apply: (@levels_left_ind J (fun _ v => positive_semidefinite (mean_up_to J' v - mean_up_to J v))).
  by move=> v at_leaf _; rewrite !leaf_sum_at_leaf // subrr; exact: psd_zero.
move=> _ j v i at_v uniq_S next IH; have [added split_choices] := more_choices v le_J.
rewrite !(leaf_sum_unfold _ _ _ uniq_S next) (perm_big _ split_choices) big_cat addrAC -sumrB.
apply: psd_add.
  under eq_bigr do rewrite -scalerBr.
  by apply: weighted_sum_psd => c c_in; split; [exact: chance_ge0 c_in | exact: IH].
apply: weighted_sum_psd => c c_added.
have c_in : c \in choices_up_to J' v by rewrite (perm_mem split_choices) mem_cat c_added orbT.
split; first exact: chance_ge0 c_in.
exact: partial_mean_psd (child_reachable (reachable_monotone le_J at_v) c_in).
Qed.

Definition whole_mean v : operator := limit (fun J => mean_up_to J v).

Lemma partial_means_converge J j v :
  reachable given J j v -> converges (fun J => mean_up_to J v) (whole_mean v).
Proof.
move=> /(lemma_5_7 (sampling_range_admissible hot))[_ _ to_mean].
by rewrite /whole_mean (limit_eq to_mean).
Qed.

Lemma omitted_mean_psd J j v :
  reachable given J j v -> positive_semidefinite (whole_mean v - mean_up_to J v).
Proof.
move=> at_v; have omitted := converges_sub (partial_means_converge at_v) (converges_const _).
apply: (psd_limit (J := J) (omitted _)) => J' le_J.
exact: partial_mean_grows le_J at_v.
Qed.

Lemma partial_ratio_le J j v : reachable given J j v -> \tr (mean_up_to J v) <= node_ratio beta v.
Proof. by move=> /omitted_mean_psd /psd_trace_ge0; rewrite raddfB subr_ge0. Qed.

Lemma ratio_le_bound J j v bound : reachable given J j v ->
  (forall J', (J <= J')%N -> \tr (mean_up_to J' v) <= bound) -> node_ratio beta v <= bound.
Proof.
move=> /partial_means_converge /converges_trace to_ratio.
exact: tends_le_eventually to_ratio (tends_const bound).
Qed.

Lemma partial_ratio_unfold J v i : uniq (remaining v) -> next_site v = Some i ->
  \tr (mean_up_to J v) = \sum_(c <- choices_up_to J v) c.1 * \tr (mean_up_to J (child given v c.2)).
Proof.
move=> uniq_S next; rewrite (leaf_sum_unfold _ _ _ uniq_S next) raddf_sum.
by apply: eq_bigr => c _; exact: mxtraceZ.
Qed.

Lemma total_chance J v i : next_site v = Some i ->
  \sum_(c <- choices_up_to J v) c.1 = (1 - 2%:R ^- J) ^+ 2.
Proof.
move=> next; rewrite (total_of_choices _ _ _ next).
by have [_ -> _ _ _] := lemma_3_2 (sampling_range_admissible hot) (next_site_remains next).
Qed.
End PartialMeans.
