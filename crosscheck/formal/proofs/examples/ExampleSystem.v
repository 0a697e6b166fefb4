(* A small interacting system, and one run of Algorithm 4.1 on it, for Examples.v.

   It has three modes and H = - g0 g1 g2 g3 + i g3 g4, so R = 4, d = 1 and L = 1. Its beta is
   1/200, the end of the sampling range. The run draws the quartic term, carries it as Gamma, and
   turns it into two pairs. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From FermiGibbs Require Import Compatibility Numbers Programs Systems.
From FermiGibbs Require Import Section5 Strings JordanWigner Runs.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Notation site_ k := (@Ordinal 3.*2 k isT) (only parsing).

Section ExampleSystem.
Variable C : complex_numbers.

(* ---- The system ---- *)

Definition quartic_term : string 3.*2 := (2%N, [:: site_ 0; site_ 1; site_ 2; site_ 3]).
Definition pair_term : string 3.*2 := pair_string (site_ 3) (site_ 4).
Definition example_terms : seq (C * string 3.*2) := [:: (1, quartic_term); (1, pair_term)].

Lemma example_terms_are_local a : a \in example_terms -> local_term 4 1 1 example_terms a.
Proof. by rewrite !inE => /orP[] /eqP ->; split; rewrite //= ler01 lexx. Qed.

Definition example_system : system C :=
  @System C 3 _ (jordan_wigner C 3) example_terms 4 1 1 isT isT isT ler01 example_terms_are_local.

Notation sys := example_system.
Notation n := (modes sys).
Notation L := (strength sys).
Notation matrix_opt := (@matrix_opt C sys).

Lemma matrix_nonzero (any : system C) (s : string_of any) : matrix_of s != 0.
Proof.
rewrite matrix_ofE scaler_eq0 expf_eq0 (negPf (neq0Ci C)) andbF /=.
elim: s.2 => [|k w]; first by rewrite monomial_nil oner_neq0.
apply: contra; rewrite monomial_cons => /eqP zero.
by rewrite -[monomial w]mul1r -(gamma_square (gammas any) k) -mulrA zero mulr0.
Qed.

(* ---- The temperature ---- *)

Definition example_beta : C := 200%:R^-1.
Notation beta := example_beta.

Lemma beta_positive : 0 < beta.
Proof. by rewrite invr_gt0 ltr0n. Qed.

Lemma beta_below k : (0 < k <= 200)%N -> beta * L <= k%:R^-1.
Proof. by case/andP=> ? ?; rewrite mulr1 lef_pV2 ?posrE ?ltr0n ?ler_nat. Qed.

Lemma beta_in_range : in_sampling_range sys beta.
Proof. by split; [apply/ltW/beta_positive | apply: beta_below]. Qed.

Lemma beta_admissible : admissible sys 25%:R beta.
Proof. by split; rewrite ?ltr0n ?(ltW beta_positive) // -!natrM beta_below. Qed.

(* eps is about 0.73. *)
Lemma some_truncation :
  exists eps t_max, [/\ truncated sys beta eps t_max, eps < 1 & (0 < t_max)%N].
Proof.
have [t_max t_max_positive large] :
    exists2 t_max, (0 < t_max)%N & (16 * 3 * (16 * 1000 + 2) < 2 ^ t_max)%N.
  by exists 20%N; last (clear; lia).
pose c : C := 16%:R * n%:R * (gamma_T C + 2%:R).
have /andP[c_positive c_small] : 0 < c < 2%:R ^+ t_max.
  rewrite /c /gamma_T -!natrM -natrD -natrM -natrX ltr0n ltr_nat; apply/andP.
  by split; [rewrite muln_gt0 addn_gt0 orbT | exact: large].
have power_positive := lt_trans c_positive c_small.
have small : c / 2%:R ^+ t_max < 1 by rewrite ltr_pdivrMr // mul1r.
exists (c / 2%:R ^+ t_max), t_max; split; [split | exact: small | exact: t_max_positive].
- exact: beta_in_range.
- by rewrite (ltW small) (divr_gt0 c_positive power_positive).
rewrite -/c /is_t_max mulrAC (mulfV (lt0r_neq0 c_positive)) mul1r lexx.
by rewrite ltr_pMl ?invr_gt0 // ltr1n.
Qed.

(* ---- The run ---- *)

Definition sites : seq 'I_(3.*2) := [:: site_ 0; site_ 1; site_ 2; site_ 3; site_ 4; site_ 5].

Lemma all_sites : enum (site_of sys) = sites.
Proof. by apply: (inj_map val_inj); rewrite val_enum_ord. Qed.

Definition first_word : string 3.*2 := negate (multiply identity_string quartic_term).
Definition no_word : draw 3.*2 := (1%N, None).

(* Update 2 makes the first draw the new Gamma. Update 1 keeps Gamma. *)
Definition take_word : choice 3.*2 := ((1%N, Some first_word), no_word, 2%N, false).
Definition keep_Gamma : choice 3.*2 := (no_word, no_word, 1%N, false).

Section Run.
Variables (N : C) (J : nat).
Hypotheses (N_positive : 0 < N) (J_positive : (0 < J)%N).
Notation input := (run_with sys N beta).

Lemma no_word_is_drawn S i : exists p, (p, no_word) \in mu input J S i.
Proof. by case: J J_positive => // J' _; eexists; apply: mem_head. Qed.

Lemma first_word_is_drawn : exists p, (p, (1%N, Some first_word)) \in mu input J sites (site_ 0).
Proof. by case: J J_positive => // J' _; eexists; apply/mem_behead/mem_head. Qed.

Lemma choice_is_possible v i p p' first second u :
  next_site v = Some i -> (p, first) \in mu input J (remaining v) i ->
  (p', second) \in mu input J (remaining v) i -> u \in iota 1 7 ->
  possible input J v (first, second, u, false).
Proof.
move=> next first_drawn second_drawn update.
by have /choicesP/(map_f snd) := ChoiceSpec N beta false next first_drawn second_drawn update.
Qed.

Lemma keeping_is_possible v : next_site v -> possible input J v keep_Gamma.
Proof.
case next: (next_site v) => [i|] // _; have [p drawn] := no_word_is_drawn (remaining v) i.
exact: (choice_is_possible next drawn drawn).
Qed.

Definition start : node C n.*2 := Node sites [::] 1 None 0.
Definition after_one_step := child input start take_word.

Lemma one_step_is_reachable : reachable input J 1 after_one_step.
Proof.
have := at_the_root input J; rewrite /root_node all_sites => /one_step_on; apply.
have [p first] := first_word_is_drawn; have [p' second] := no_word_is_drawn sites (site_ 0).
exact: (@choice_is_possible start (site_ 0) p p').
Qed.

Lemma some_node : exists v c i,
  [/\ reachable input J 1 v, alpha v *: matrix_opt (Gamma v) != 0, possible input J v c
    & next_site v = Some i].
Proof.
exists after_one_step, keep_Gamma, (site_ 1).
split; [exact: one_step_is_reachable | | exact: keeping_is_possible | by []].
rewrite scaler_eq0 negb_or (@matrix_nonzero sys first_word) andbT.
have -> : alpha after_one_step = 24%:R * (1 / (N * 4%:R) ^+ 1) by [].
by rewrite lt0r_neq0 // expr1 div1r mulr_gt0 ?invr_gt0 ?mulr_gt0 ?ltr0n.
Qed.

Lemma some_leaf : exists v, reachable input J n.*2 v /\ size (pairs v) = 2%N.
Proof.
exists (iter 5 (fun v => child input v keep_Gamma) after_one_step); split; last by lazy.
do 5 (rewrite iterS; apply: one_step_on; last by apply: keeping_is_possible; lazy).
exact: one_step_is_reachable.
Qed.

Lemma leaves_exist law : (forall S i, exists x, x \in law S i) ->
  (0 < size (leaves input law (root_node input)))%N.
Proof.
move=> law_nonempty; suff [x] : exists x, x \in leaves input law (root_node input).
  by case: leaves.
have : uniq (remaining (root_node input)) by apply: enum_uniq.
move: (root_node _) => v; move size_S: (size (remaining v)) => k.
elim: k v size_S => [|k IH] v size_S uniq_S.
  by rewrite /leaves size_S; eexists; apply: mem_head.
case next: (next_site v) => [i|]; last by move/no_next_site: next size_S => ->.
have [x drawn] := law_nonempty (remaining v) i.
have /choicesP open := ChoiceSpec N beta false next drawn drawn (mem_head 1%N (iota 2 6)).
move: (_, (x.2, _, _, _)) open => z open.
have [||y below] := IH (child input v z.2); rewrite ?(remaining_child _ _ _ next) ?filter_uniq //.
  by apply: succn_inj; rewrite -size_without_uniq // (next_site_remains next).
by eexists; rewrite (leaves_unfold _ _ _ uniq_S next); apply/allpairsPdep; exists z, y.
Qed.
End Run.

Lemma T'_has_leaves t_max : (0 < t_max)%N -> (0 < leaf_count sys beta t_max)%N.
Proof.
move=> positive; apply: leaves_exist => S i; have [p drawn] := no_word_is_drawn 25%:R positive S i.
by eexists; apply: map_f drawn.
Qed.
End ExampleSystem.
