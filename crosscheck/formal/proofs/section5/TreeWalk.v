(* Theorem 5.5: the program [tree_walk] runs the chain of WalkChain.v, and this is what it costs. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From FermiGibbs Require Import Numbers Cost Walk Compatibility CostRules.
From FermiGibbs Require Import WeightedLists WalkChain WalkMixing.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma inverse_is_probability (C : numFieldType) (x : C) : 1 <= x -> 0 <= x^-1 <= 1.
Proof.
move=> large; have positive := lt_le_trans ltr01 large.
by rewrite invr_ge0 invf_le1 // large ltW.
Qed.

Section TreeWalk.
Variables (C : complex_numbers) (V : eqType) (T : tree C V) (r e : V -> C) (c gamma : nat).
Variables (estimator : V -> program C C) (some_child : V -> program C V) (t : nat).
Notation D := (depth T).
Hypothesis valid : conditions T r e c gamma.
Hypothesis estimates :
  forall j v, at_level T j v -> computes (estimator v) (e v) /\ (cost (estimator v) <= t)%N.
Hypothesis draws : forall j v, at_level T j v -> (j < D)%N ->
  samples (some_child v) (children T v) /\ (cost (some_child v) <= t)%N.
Notation position := (V * seq V)%type.
Notation placed := (placed T).
Implicit Types (x y : position) (p : program C position).

(* p stays on the tree, takes at most k ticks, and has these means. *)
Definition behaves p (k : nat) (means : (position -> C) -> C) :=
  [/\ ensures p placed, (cost p <= k)%N & forall f, mean p f = means f].

Lemma propose_behaves x y : placed x -> placed y ->
  behaves (propose estimator x y) (t + (t + 1)) (fun f => acceptance e x y * (f y - f x) + f x).
Proof.
move=> at_x at_y; have [old old_cost] := estimates (placed_level at_x).
have [new new_cost] := estimates (placed_level at_y); split=> [||f].
- apply: computes_bind old _; apply: computes_bind new _.
  by split; [exact: (acceptance_range valid) | case].
- apply: leq_trans (cost_bind_computes _ old) (leq_add old_cost _).
  exact: leq_trans (cost_bind_computes _ new) (leq_add new_cost _).
rewrite mean_bind (computes_mean _ old) mean_bind (computes_mean _ new) /= -/(acceptance e x y).
by move: (acceptance _ _ _) (f x) (f y) => a u w; ring.
Qed.

Notation along law x := (fun f => weighed law (fun y => acceptance e x y * (f y - f x)) + f x).

Lemma stay_behaves x k : placed x -> behaves (Return x) k (along [::] x).
Proof. by split=> // f; rewrite weighed_nil add0r. Qed.

Lemma up_behaves x : placed x ->
  behaves (if x.2 is v :: ancestors then propose estimator x (v, ancestors) else Return x)
          (t + (t + 1)) (along (above C x) x).
Proof.
case: x => w [|v up] at_w; first exact: stay_behaves.
have [safe quick means] := propose_behaves at_w (placed_parent at_w).
by split=> // f; rewrite weighed_sure means.
Qed.

Lemma down_behaves x : placed x ->
  behaves (if (size x.2 < D)%N then let! w := some_child x.1 in propose estimator x (w, x.1 :: x.2)
           else Return x)
          (t + (t + (t + 1))) (along (below T x) x).
Proof.
move=> at_x; case: ifP => inner; last by rewrite /below inner; apply: stay_behaves.
have [[listed law] quick] := draws (placed_level at_x) inner.
have {}listed : ensures (some_child x.1) (fun w => placed (w, x.1 :: x.2)).
  by apply: ensures_weaken listed _ => _ /mapP[w w_in ->]; apply: placed_child.
split=> [||f].
- by apply: ensures_bind listed _ => w /(propose_behaves at_x)[].
- apply: leq_trans (leq_add quick (leqnn _)).
  by apply: cost_bind listed _ => w /(propose_behaves at_x)[].
rewrite weighed_below // -(law (fun w => acceptance e x (w, _) * (f (w, _) - f x))).
rewrite -[X in _ + X](mean_const (some_child x.1)) -mean_add mean_bind.
by apply: mean_ext_on listed _ => w /(propose_behaves at_x)[].
Qed.

Notation step_cost := (3 * t + D + 3)%N.

Lemma one_step_behaves x : placed x ->
  behaves (one_step D estimator some_child x) step_cost (fun f => stepped T e f x).
Proof.
move=> at_x; rewrite /one_step -/(is_leaf T x) -/(holding T x).
move: (up_behaves at_x) (down_behaves at_x).
move: (if x.2 is _ :: _ then _ else _) (if (size x.2 < D)%N then _ else _) => up down.
case=> up_safe up_cost up_mean [down_safe down_cost down_mean]; split=> [||f] /=.
- split; first by rewrite inverse_is_probability // mulr_ege1 ?ler1n ?(holding_ge1 valid).
  by case=> //; split; [rewrite inverse_is_probability ?ler1n | case].
- by move: (cost up) (cost down) D up_cost down_cost; clear; lia.
rewrite up_mean down_mean /stepped weighed_tilt.
rewrite [in RHS](weighed_ext _ (g := fun y =>
  (4%:R * holding T x)^-1 * (acceptance e x y * (f y - f x)))); last first.
  by move=> y; rewrite mulrAC mulrC.
rewrite weighedZ weighed_cat; move: (lt0r_neq0 (holding_gt0 valid x)).
move: (weighed (above C x) _) (weighed (below T x) _) => a b.
by move: (holding T x) (f x) => h z nonzero; field.
Qed.

Lemma walk_behaves k x : placed x ->
  behaves (walk D estimator some_child k x) (k * step_cost) (fun f => iter k (stepped T e) f x).
Proof.
elim: k x => [|k IH] x at_x; first by split.
have [safe quick means] := one_step_behaves at_x; split=> [||f].
- by apply: ensures_bind safe _ => y /IH[].
- rewrite mulSn; apply: leq_trans (leq_add quick (leqnn _)).
  by apply: cost_bind safe _ => y /IH[].
rewrite iterS -means; apply: etrans (mean_bind _ _ _) _.
by apply: mean_ext_on safe _ => y /IH[].
Qed.

Variable bits : nat.
Notation steps := (steps_in_a_look D c gamma bits).
Notation looks := (looks (top T) D estimator some_child).

Lemma looks_safe k l : ensures (looks k l) (fun v => v = top T \/ at_level T D v).
Proof.
elim: l => [|l IH]; first by left.
have [safe _ _] := walk_behaves k (placed_start T).
by apply: ensures_bind safe _ => x /placed_level at_x /=; case: eqP => // <-; right.
Qed.

Lemma looks_cost k l : (cost (looks k l) <= l * (k.+1 * step_cost))%N.
Proof.
elim: l => // l IH; have [safe quick _] := walk_behaves k (placed_start T).
rewrite mulSn {1}mulSnr -[X in (_ <= X)%N]addnA; apply: leq_trans (leq_add quick (leqnn _)).
apply: cost_bind safe _ => x _; apply: leq_add; first by rewrite addnAC leq_addl.
by case: ifP.
Qed.

Lemma looks_mean g l : mean (looks steps l) g = first_leaf T e c gamma bits g l.
Proof.
elim: l => // l IH; have [_ _ means] := walk_behaves steps (placed_start T).
apply: etrans (mean_bind _ _ _) (etrans _ (means _)); apply: mean_ext => x.
by rewrite /is_leaf /=; case: ifP.
Qed.
End TreeWalk.

Theorem theorem_5_5 C : theorem_5_5_statement C.
Proof.
move=> V T r e c gamma estimator some_child t valid D estimates draws bits; split.
- exact: (looks_safe valid estimates draws).
- by move=> f small; rewrite (looks_mean valid estimates draws); apply: walk_error.
exact: (looks_cost valid estimates draws).
Qed.
