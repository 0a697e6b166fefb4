(* The theorems on the tree walk are applied here: Theorem 5.5 to a small tree of numbers, and the
   others to [example_system], at a positive beta. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Gaussian Section4 Section5.
From FermiGibbs Require Import Cost Walk Positivity TreeWalk ExampleSystem.
From FermiGibbs Require Theorems.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section SmallTree.
Variable C : complex_numbers.

(* Two fair steps up or down from 3. The ratio at v is v, and its estimate is wrong at 2 and 4. *)
Let small_tree : tree C _ := Tree 3%N 2 (fun v => [:: (2%:R^-1, v.+1); (2%:R^-1, v.-1)]).
Let ratio (v : nat) : C := v%:R.
Let rough (v : nat) : C := (if odd v then v else 3%N)%:R.
Let estimator (v : nat) : program C C := Tick 1 (Return (rough v)).
Let some_child (v : nat) : program C nat :=
  Coin 2%:R^-1 (fun up => Return (if up then v.+1 else v.-1)).

Lemma small_levels j v :
  at_level small_tree j v -> v \in nth [::] [:: [:: 3]; [:: 4; 2]; [:: 5; 3; 1]]%N j.
Proof.
elim=> // -[|[|k]] // u w _; rewrite !inE; first by move/eqP-> => _ /orP[]/eqP->.
by case/orP=> /eqP-> _ /orP[]/eqP->.
Qed.

Lemma within_factor_nat (c a b : nat) :
  [&& 0 < a, 0 < b, a <= c * b & b <= c * a]%N -> within_factor (c%:R : C) a%:R b%:R.
Proof. by case/and4P=> *; split; rewrite ?ltr0n // -natrM ler_nat. Qed.

Lemma small_tree_conditions : conditions small_tree ratio rough 2 2.
Proof.
split=> // [j v _ _|j v /small_levels|j v /small_levels|v /small_levels|j v w /small_levels].
- split; first by move=> w; rewrite !inE => /orP[]/eqP->; rewrite invr_ge0 ler0n.
  by rewrite big_cons big_seq1 /=; field.
- case: v => [|v _ _]; first by case: j => [|[|]].
  by rewrite /= big_cons big_seq1 /ratio /= !mulrS; move: (v%:R : C) => x; field.
- move=> listed; apply: within_factor_nat; move: v listed; apply/allP.
  by case: j => [|[|[|[|]]]].
- by rewrite !inE => /or3P[]/eqP->.
move=> listed inner; rewrite !inE => /orP[]/eqP->; apply: within_factor_nat.
  by move: v listed; apply/allP; case: j inner => [|[|]].
by move: v listed; apply/allP; case: j inner => [|[|]].
Qed.

(* The leaf 5 has the chance 1/4 by p, and 5/12 by q. *)
Example theorem_5_5_applies :
  `|mean (tree_walk 3%N 2 estimator some_child 2 2 10) (fun v => (v == 5%N)%:R) - 5%:R / 12%:R|
    / 2%:R <= 2%:R ^- 10.
Proof.
have estimates j v : at_level small_tree j v ->
  computes (estimator v) (rough v) /\ (cost (estimator v) <= 1)%N by [].
have draws j v : at_level small_tree j v -> (j < 2)%N ->
    samples (some_child v) (children small_tree v) /\ (cost (some_child v) <= 1)%N.
  move=> _ _; split=> //; split=> [|f].
    by split; [rewrite inverse_is_probability ?ler1n | case; rewrite /= !inE eqxx ?orbT].
  by rewrite big_cons big_seq1 /=; move: (f _) (f v.-1) => a b; field.
have -> : 5%:R / 12%:R = target small_tree ratio (fun v => (v == 5%N)%:R).
  by rewrite /target /= !big_cons !big_nil /ratio /=; field.
have [_ close _] :=
  Theorems.theorem_5_5 C _ _ _ _ _ _ _ _ _ small_tree_conditions estimates draws 10%N.
by apply: close => v; rewrite normr_nat lern1 leq_b1.
Qed.
End SmallTree.

Section Examples.
Variable C : complex_numbers.
Notation sys := (example_system C).
Notation given beta := (run_with sys 25%:R beta).
Notation beta := (example_beta C).

(* The trace is (1 + i/2) times that of P. *)
Example lemma_5_6_complex_applies : exists log_ratio log_half : C,
  [/\ tends (log_series (\tr (1 * (1 + ('i / 2%:R) *: 1) : 'M[C]_2) / \tr (1 : 'M[C]_2))) log_ratio,
      tends (log_series 2%:R^-1) log_half
    & `|log_ratio| <= - log_half].
Proof.
have half_positive : 0 < 2%:R^-1 :> C by rewrite invr_gt0 ltr0n.
have range : 0 < (2%:R^-1 : C) <= 1 by rewrite half_positive invf_le1 ?ltr0n ?ler1n.
have small : norm_at_most (('i / 2%:R) *: 1 : 'M[C]_2) (1 - 2%:R^-1).
  apply: norm_at_most_weaken (norm_at_most_scale _ (norm_at_most_one _ _)) _.
  by rewrite mulr1 normrM normCi mul1r gtr0_norm // [X in X - _]splitr div1r addrK.
exact: (Theorems.lemma_5_6_complex C _ _ _ _ (psd_one _ _) (oner_neq0 _) range small).
Qed.

Example lemma_5_8_time_applies : exists v e,
  [/\ reachable (given beta) 1 1 v, alpha v *: @matrix_opt C sys (Gamma v) != 0,
      computes (estimate_ratio (given beta) v) e
    & within_factor 50%:R (node_ratio beta v) (dimension sys * e)].
Proof.
have [v [_ [_ [at_v nonzero _ _]]]] := some_node (ltr0Sn C 24) (ltn0Sn 0).
have [e [result close _ _]] := Theorems.lemma_5_8_time C sys _ (beta_in_range C) _ _ _ at_v.
by exists v, e; exact: (And4 at_v nonzero result close).
Qed.

Example lemma_5_17_on_T_applies : exists t_max,
  @near_q C sys beta
    (fun f => \sum_(k < leaf_count sys beta t_max) q' sys beta t_max k * f (leaf sys beta t_max k))
    2%:R^-1.
Proof.
have [eps [t_max [cut /ltW eps_le1 _]]] := some_truncation C; exists t_max => f small.
have [_ _ _ /(_ f small)[m to_m near]] := Theorems.lemma_5_17_on_T C sys _ _ _ cut.
by exists m; [exact: to_m | apply: le_trans near _; rewrite ler_piMl // invr_ge0 ler0n].
Qed.

Example theorem_5_11_applies : exists k, samples_gibbs_state sys beta k.
Proof.
have [k sampled] := Theorems.theorem_5_11 C 1%N.
by exists k; exact: (sampled sys _ (leqnn 1) (beta_in_range C)).
Qed.

Example theorem_1_2_applies : exists2 hot : C, 0 < hot & exists k, samples_gibbs_state sys hot k.
Proof.
have [hot positive [k sampled]] := Theorems.theorem_1_2 C 4%N 1%N 1 ler01.
exists hot; [exact: positive | exists k].
by apply: (sampled sys _ (leqnn 4) (leqnn 1) (lexx 1)); rewrite lexx ltW.
Qed.
End Examples.
