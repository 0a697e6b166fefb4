(* Cutting the lengths at K spoils a step of the exact sampler by an error that tends to 0, and is
   the same for all nodes.

   The error comes from cutting M, which depends only on S and the site, and there are finitely many
   of those. The rest of a node has a bounded norm. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import Limits Positivity Strings Traces MajoranaAlgebra ClosedCone Pinning.
From FermiGibbs Require Import ExactLaws ExactWords ExactStep ExactGibbs ExactRetries ExactSettling.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Definition eventually (P : nat -> Prop) := exists K0, forall K, (K0 <= K)%N -> P K.

Lemma eventually_and P Q : eventually P -> eventually Q -> eventually (fun K => P K /\ Q K).
Proof. by move=> [a P_late] [b Q_late]; exists (maxn a b) => K /[1!geq_max] /andP[/P_late ? /Q_late]. Qed.

Lemma eventually_all (T : eqType) (r : seq T) (P : T -> nat -> Prop) :
  (forall x, x \in r -> eventually (P x)) -> eventually (fun K => forall x, x \in r -> P x K).
Proof.
elim: r => [|x r IH] each; first by exists 0%N.
have [|K0 late] := eventually_and (each x (mem_head _ _)) (IH _).
  by move=> y y_in; apply: each; rewrite inE y_in orbT.
by exists K0 => K /late[? later] y /[1!inE] /orP[/eqP ->|/later].
Qed.

Lemma sandwich_difference (T : ringType) (f g h x : T) :
  f * x * g - h * x * h = (f - h) * x * g + h * x * (g - h).
Proof. by rewrite 2!mulrBl mulrBr addrA subrK. Qed.

Section Norms.
Variables (C : complex_numbers) (D : nat).
Notation operator := 'M[C]_D.+1.

Lemma matrix_unit_norm i j : norm_at_most (delta_mx i j : operator) 1.
Proof.
split=> [|x]; first exact: ler01.
have entry k : ((delta_mx i j : operator) *m x) k ord0 = if k == i then x j ord0 else 0.
  rewrite mxE (bigD1 j) //= big1 => [|l /negbTE other]; last by rewrite mxE other andbF mul0r.
  by rewrite mxE eqxx andbT addr0; case: eqP; rewrite ?mul1r ?mul0r.
rewrite expr1n mul1r /inner (bigD1 i) //= big1 => [|k /negbTE other]; last first.
  by rewrite entry other mulr0.
rewrite entry eqxx (bigD1 j) //= lerD2l.
by apply: sumr_ge0 => k _; rewrite mulrC mul_conjC_ge0.
Qed.

Lemma trace_matrix_unit (X : operator) i j : \tr (X * delta_mx j i) = X i j.
Proof.
have entry k : (X * delta_mx j i) k k = if k == i then X k j else 0.
  rewrite mxE (bigD1 j) //= big1 => [|l /negbTE other]; last by rewrite mxE other mulr0.
  by rewrite mxE eqxx addr0; case: (k == i); rewrite ?mulr1 ?mulr0.
by rewrite /mxtrace (eq_bigr _ (fun k _ => entry k)) -big_mkcond big_pred1_eq.
Qed.

Lemma norm_at_most_entries (X : operator) : norm_at_most X (entry_norm X).
Proof.
rewrite {1}[X]matrix_sum_delta; apply: norm_at_most_sum => i _; apply: norm_at_most_sum => j _.
by rewrite -[`|_|]mulr1; apply/norm_at_most_scale/matrix_unit_norm.
Qed.

Lemma entry_norm_tends (u : nat -> operator) X :
  converges u X -> tends (fun K => entry_norm (u K)) (entry_norm X).
Proof. by move=> ?; do 2!apply: tends_sum => ? _; apply/tends_norm/converges_entry. Qed.

Lemma sandwich_error (F G : nat -> operator) (H : operator) c :
  converges F H -> converges G H ->
  exists2 error : nat -> C, tends error 0 &
  forall K X, norm_at_most X c -> norm_at_most (F K * X * G K - H * X * H) (error K).
Proof.
move=> F_tends G_tends.
exists (fun K => entry_norm (F K - H) * c * entry_norm (G K) +
                 entry_norm H * c * entry_norm (G K - H)).
  have vanishes u : converges u H -> tends (fun K => entry_norm (u K - H)) 0.
    move=> /converges_sub /(_ (converges_const H)) /entry_norm_tends.
    by rewrite subrr entry_norm_zero.
  have := tends_add
    (tends_mul (tends_mul (vanishes _ F_tends) (tends_const c)) (entry_norm_tends G_tends))
    (tends_scale (entry_norm H * c) (vanishes _ G_tends)).
  by rewrite !mul0r mulr0 addr0.
move=> K X small; rewrite sandwich_difference.
by apply: norm_at_most_add; do 2!apply: norm_at_most_mul (norm_at_most_entries _) ||
  apply: norm_at_most_mul (norm_at_most_entries _) small.
Qed.
End Norms.

Section Uniform.
Variables (C : complex_numbers) (sys : system C) (beta kappa J : C).
Hypothesis within : within_criterion sys beta kappa J.
Notation site := (site_of sys).
Notation node := (exact_node (modes sys).*2).
Notation given := (run_with sys 1 beta).
Notation half S := (boltzmann (beta / 2%:R) S).
Notation operator_of := (node_operator beta kappa).
Notation law K v i := (proposals given kappa J K (node_sites v) i (node_string v)).
Notation node_mean := (node_mean beta kappa).
Implicit Types (S : seq site) (G : option (string_of sys)) (v : node).

(* The chances of acceptance, of one proposal and of them all, if votes are unbiased. *)
Definition accept_chance S G := (1 + mean_vote beta kappa S G) / 2%:R.
Definition accepted v i :=
  \tr (operator_of v) / (2%:R * \tr (boltzmann beta (without i (node_sites v)))).

Definition step_within K (e : C) v i := forall A, norm_at_most A 1 ->
  `|expect (law K v i) (fun x => accept_chance (without i (node_sites v)) x.2 *
                                 node_mean (exact_child v i x) A)
    - accepted v i * node_mean v A| <= e.

Lemma one_plus_norm S G : norm_at_most (one_plus kappa S G) (1 + 1).
Proof.
apply: norm_at_most_add (norm_at_most_one _ _) _; have /andP[? ?] := alpha_bounds within S G.
apply: norm_at_most_weaken (@norm_at_most_scale _ _ _ _ 1 _) _; last by rewrite mulr1 ger0_norm.
by case: (G) => [s|]; [apply/norm_at_most_unitary/string_is_unitary | apply/norm_at_most_zero/ler01].
Qed.

Lemma step_as_trace K v i A : is_node v -> removable v i ->
  let S := node_sites v in let E := half (without i S) in
  let X := one_plus kappa S (node_string v) in let M_K := M_up_to beta kappa J v i K in
  expect (law K v i) (fun x => accept_chance (without i S) x.2 * node_mean (exact_child v i x) A)
  - accepted v i * node_mean v A =
  \tr ((E * M_K * X * (dag M_K * E) - half S * X * half S) * pair_product (node_pairs v) * A) /
  (2%:R * \tr (boltzmann beta (without i S))).
Proof.
move=> v_is_node i_removable S E X M_K; have is_law := sublaw_proposals within v_is_node i_removable K.
rewrite 2![in RHS]mulrBl [in RHS]raddfB [RHS]mulrBl; congr (_ - _); last first.
  rewrite node_meanE /accepted [LHS]mulrAC mulVKf //.
  exact/lt0r_neq0/(trace_of_node_gt0 within).
have -> : E * M_K * X * (dag M_K * E) * pair_product (node_pairs v) =
    average (law K v i) (fun x => operator_of (proposed v i x)).
  rewrite (eq_average is_law (fun x => operator_of_proposed beta kappa (x := x))).
  rewrite -average_mulr -average_mull average_proposals // -/S -/E -/X -/M_K.
  by move: E X M_K (pair_product _) => E X Y W; rewrite !mulrA.
rewrite [average _ _ * A]mulr_suml [in RHS]raddf_sum [RHS]mulr_suml.
apply: eq_big_seq => x /is_law.1 [_ almost].
rewrite -scalerAl [in RHS](proposed_by_state within almost) -scalerAl /= 2!mxtraceZ -[RHS]mulrA.
congr (_ * _); rewrite [RHS]mulrAC (trace_of_node within almost); congr (_ * _).
by rewrite [2%:R * _]mulrC -mulf_div divff ?mul1r //; apply/lt0r_neq0/(Z_gt0 within).
Qed.

Lemma close_at_sites S i eps : 0 < eps -> i \in S -> eventually (fun K =>
  forall v, node_sites v = S -> is_node v -> removable v i -> step_within K eps v i).
Proof.
move=> eps_gt0 i_in; have to_M := converges_shift (word_orders_converge within.1 i_in).
have on_left := converges_mul (converges_const (half (without i S))) to_M.
have on_right := converges_mul (converges_dag to_M) (converges_const (half (without i S))).
rewrite half_times_M in on_left; rewrite (dag_M_times_half within) in on_right.
have [error vanishes bound] := sandwich_error (1 + 1) on_left on_right.
have scale_gt0 : 0 < 2%:R * \tr (boltzmann beta (without i S)).
  by rewrite mulr_gt0 ?ltr0n ?(Z_gt0 within).
have [K0 late] := vanishes _ (divr_gt0 (mulr_gt0 eps_gt0 scale_gt0) (dimension_positive sys)).
exists K0 => K /late small v sites v_is_node i_removable A unit; have [matched _ _] := v_is_node.
rewrite step_as_trace // /M_up_to sites normf_div (gtr0_norm scale_gt0) ler_pdivrMr //.
move: (_ - _) (bound K _ (one_plus_norm S (node_string v))) => X X_small.
rewrite -mulrA mxtrace_mulC mulmxE -mulrA.
apply: le_trans (trace_mul_bound (psd_pair_product matched) (norm_at_most_mul unit X_small)) _.
rewrite trace_pair_product // mul1r -ler_pdivlMr ?dimension_positive //.
by move: small; rewrite subr0 (ger0_norm X_small.1).
Qed.

Lemma steps_are_close depth eps : 0 < eps -> eventually (fun K => forall v i,
  (size (node_sites v) <= depth)%N -> is_node v -> removable v i -> step_within K eps v i).
Proof.
move=> eps_gt0; have [lists listed] := finitely_many_short_lists (Phant site) depth.
have [K0 late] := eventually_all
  (fun S (_ : S \in lists) => eventually_all (fun i => @close_at_sites S i eps eps_gt0)).
exists K0 => K /late close v i /listed short v_is_node i_removable.
exact: (close _ short _ i_removable.1).
Qed.
End Uniform.
