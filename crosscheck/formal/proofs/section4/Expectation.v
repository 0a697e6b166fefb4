(* Lemmas 5.7 and 4.7: the mean output below a node, and at the root, for any N > 0.

   With draws up to order J, the mean below v differs from exp(-beta H^S / 2) (I + alpha Gamma)
   sigma exp(-beta H^S / 2) by at most an error times the [bulk] of v. The error depends on S and J
   alone, and tends to 0. Both facts go by induction on the size of S. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section4 Section5.
From FermiGibbs Require Import Limits Exponential Strings Draws.
From FermiGibbs Require Import Runs Pinning Invariant IterationMean.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Sandwich.
Variables (C : complex_numbers) (D : nat).
Implicit Types A B X Y : 'M[C]_D.+1.

Lemma entry_norm_mul_le X Y x y :
  entry_norm X <= x -> entry_norm Y <= y -> entry_norm (X * Y) <= x * y.
Proof.
by move=> X_le Y_le; apply: le_trans (entry_norm_mul _ _) _; rewrite ler_pM ?entry_norm_ge0.
Qed.

Lemma entry_norm_through Y A B : entry_norm (A - B) <= entry_norm (A - Y) + entry_norm (Y - B).
Proof. by have := entry_norm_add (A - Y) (Y - B); rewrite addrA subrK. Qed.

Lemma entry_norm_tends u X : converges u X -> tends (fun K => entry_norm (u K)) (entry_norm X).
Proof.
by move=> to_X; apply: tends_sum => i _; apply: tends_sum => j _; apply/tends_norm/converges_entry.
Qed.

(* How far A X A^dag can be from B X B^dag, for each unit of X. *)
Definition sandwich_gap A B : C :=
  entry_norm (A - B) * entry_norm (dag A) + entry_norm B * entry_norm (dag A - dag B).

Lemma sandwich_gap_ge0 A B : 0 <= sandwich_gap A B.
Proof. by rewrite addr_ge0 ?mulr_ge0 ?entry_norm_ge0. Qed.

Lemma sandwich_gap_bound A B X x :
  entry_norm X <= x -> entry_norm (A * X * dag A - B * X * dag B) <= sandwich_gap A B * x.
Proof.
move=> X_le; rewrite /sandwich_gap; move: (dag A) (dag B) => A' B'.
have -> : A * X * A' - B * X * B' = (A - B) * X * A' + B * X * (A' - B').
  by rewrite 2!mulrBl mulrBr addrA subrK.
apply: le_trans (entry_norm_add _ _) _; rewrite [X in _ <= X]mulrDl.
by apply: lerD; rewrite [X in _ <= X]mulrAC; do 2!apply: entry_norm_mul_le => //.
Qed.

Lemma sandwich_gap_tends u B : converges u B -> tends (fun K => sandwich_gap (u K) B) 0.
Proof.
move=> to_B; have to_dag := converges_dag to_B.
have <- : sandwich_gap B B = 0 by rewrite /sandwich_gap !subrr entry_norm_zero mul0r mulr0 addr0.
apply: tends_add; [apply: tends_mul | apply: tends_scale]; apply: entry_norm_tends => //.
  exact: converges_sub to_B (converges_const _).
exact: converges_sub to_dag (converges_const _).
Qed.

Lemma short_products_bounded (T : finType) (f : T -> 'M[C]_D.+1) k :
  exists2 bound, 0 <= bound &
    forall w, (size w <= k)%N -> entry_norm (\prod_(t <- w) f t) <= bound.
Proof.
have one_ge0 := entry_norm_ge0 (1 : 'M[C]_D.+1).
elim: k => [|k [bound bound_ge0 IH]].
  by exists (entry_norm (1 : 'M[C]_D.+1)) => // -[|] //; rewrite big_nil.
have sum_ge0 P : 0 <= \sum_(t | P t) entry_norm (f t).
  by apply: sumr_ge0 => t _; apply: entry_norm_ge0.
exists (bound + (\sum_t entry_norm (f t)) * bound); first by rewrite addr_ge0 ?mulr_ge0.
case=> [_|t w /IH short]; first by apply: ler_wpDr; rewrite ?mulr_ge0 ?IH.
rewrite big_cons; apply: ler_wpDl => //; apply: entry_norm_mul_le short.
by rewrite (bigD1 t) //= lerDl.
Qed.
End Sandwich.

Section Expectation.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Notation n := (modes sys).
Notation site := (site_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation node := (node C n.*2).
Notation given := (run_with sys N beta).
Notation half S := (boltzmann (beta / 2%:R) S).
Implicit Types (v : node) (S : seq site).

Lemma running_bounded : exists2 bound, 0 <= bound &
  forall v, well_formed v -> entry_norm (running v) <= bound * bulk v.
Proof.
have short S : uniq S -> (size S <= n.*2)%N.
  by move/card_uniqP<-; rewrite (leq_trans (max_card _)) ?card_ord.
have [a a_ge0 strings] := short_products_bounded (gammas sys) n.*2.
have [b b_ge0 products] := short_products_bounded
  (fun p : site * site => 1 + 'i *: (gammas sys p.1 * gammas sys p.2)) n.*2.
exists (a * b) => [|v wf]; first exact: mulr_ge0.
rewrite /bulk (mulrC `|_|) mulrACA; apply: entry_norm_mul_le.
  apply: le_trans (entry_norm_add _ _) _; rewrite mulrDr mulr1; apply: lerD.
    by have := strings [::] isT; rewrite big_nil.
  have alpha_ge0 := alpha_nonnegative wf.
  rewrite entry_norm_scale (ger0_norm alpha_ge0) (mulrC a); apply: (ler_wpM2l alpha_ge0).
  case: (Gamma v) (Gamma_fits wf) => [s [/even_string_uniq/short/strings ? _ _]|_].
    by rewrite entry_norm_scale normrX normCi expr1n mul1r.
  by rewrite entry_norm_zero.
rewrite entry_norm_scale (mulrC b); apply: (ler_wpM2l (normr_ge0 _)); apply: products.
by apply: leq_trans (short _ (pairs_match wf)); elim: (pairs v) => //= p m /leqW.
Qed.

Lemma half_times_M S i : half (without i S) * M beta S i = half S.
Proof.
rewrite /M /boltzmann; move: (restricted (without i S)) (exp (_ *: restricted S)) => H E.
by rewrite [LHS]mulrA -exp_scale_add addNr scale0r exp_zero mul1r.
Qed.

Lemma half_nil : half ([::] : seq site) = 1.
Proof. by rewrite /boltzmann restricted_nil scaler0 exp_zero. Qed.

(* What Lemma 5.7 says the mean below v is. *)
Definition promised v : operator := half (remaining v) * running v * dag (half (remaining v)).

Hypothesis hot : admissible sys N beta.
Let N_positive : 0 < N. Proof. by case: hot. Qed.

Lemma half_hermitian S : dag (half S) = half S.
Proof.
apply: exp_hermitian; rewrite dag_scale_real ?restricted_hermitian // rpredN ger0_real //.
by case: hot => _ beta_ge0 _; rewrite divr_ge0 ?ler0n.
Qed.

Lemma mean_draw_converges S i : converges (fun J => mean_draw N beta J S i) (M beta S i).
Proof. exact/mu_mean_converges/lt0r_neq0. Qed.

(* This tends to exp(-beta H^S / 2). *)
Definition near_half J S i : operator := half (without i S) * mean_draw N beta J S i.

Lemma mean_promised J v i : well_formed v -> next_site v = Some i ->
  \sum_(c <- choices given (mu given J) v) c.1 *: promised (child given v c.2) =
  near_half J (remaining v) i * running v * dag (near_half J (remaining v) i).
Proof.
move=> wf next; have := mean_of_iteration hot J wf next; rewrite /near_half /promised.
under [in X in _ -> X]eq_bigr do rewrite (remaining_child _ _ _ next).
move: (half _) (mean_draw _ _ _ _ _) (@running _ sys) => E A f mean.
rewrite dag_mul mulrA -2!(mulrA E) -mean mulr_sumr mulr_suml; apply: eq_bigr => c _.
by rewrite -scalerAr -scalerAl.
Qed.

Section Error.
Variables growth bound : C.
Hypotheses (growth_ge0 : 0 <= growth) (bound_ge0 : 0 <= bound).
Hypothesis children_bulk : forall J v i, 0 <= alpha v -> next_site v = Some i ->
  \sum_(c <- choices given (mu given J) v) c.1 * bulk (child given v c.2) <= growth * bulk v.
Hypothesis running_bulk : forall v, well_formed v -> entry_norm (running v) <= bound * bulk v.

(* Which site leaves depends on the node, so this adds up the errors of all of them. *)
Fixpoint mean_error (k : nat) S (J : nat) : C :=
  if k is k'.+1 then
    \sum_(i <- S) (mean_error k' (without i S) J * growth +
                   sandwich_gap (near_half J S i) (half S) * bound)
  else 0.

Lemma mean_error_ge0 k S J : 0 <= mean_error k S J.
Proof.
elim: k S => [|k IH] S //=; apply: sumr_ge0 => i _.
by apply: addr_ge0; apply: mulr_ge0 => //; apply: sandwich_gap_ge0.
Qed.

Lemma mean_error_tends k S : tends (mean_error k S) 0.
Proof.
elim: k S => [|k IH] S; first exact: tends_const.
have <- : \sum_(i <- S) (0 * growth + 0 * bound) = 0.
  by rewrite big1 // => i _; rewrite !mul0r addr0.
apply: tends_sum => i _; apply: tends_add; apply: tends_mul (tends_const _); first exact: IH.
apply: sandwich_gap_tends; rewrite -(half_times_M S i).
exact: converges_mul (converges_const _) (mean_draw_converges S i).
Qed.

Lemma leaf_sum_error J k v : well_formed v -> size (remaining v) = k ->
  entry_norm (leaf_sum given (mu given J) v - promised v) <= mean_error k (remaining v) J * bulk v.
Proof.
elim: k v => [|k IH] v wf size_S.
  have none_left := size0nil size_S.
  rewrite leaf_sum_at_leaf // /promised running_at_leaf // none_left half_nil dag_one.
  by rewrite mulr1 mul1r subrr entry_norm_zero mul0r.
case next: (next_site v) => [i|]; last by move/no_next_site: next size_S => ->.
have i_in := next_site_remains next; have a_ge0 := alpha_nonnegative wf.
rewrite [mean_error _ _ _]/= (big_rem _ i_in) [X in _ <= X]mulrDl; apply: ler_wpDr.
  apply: mulr_ge0 (bulk_ge0 a_ge0); apply: sumr_ge0 => l _.
  by apply: addr_ge0; apply: mulr_ge0; rewrite ?mean_error_ge0 ?sandwich_gap_ge0.
pose between := \sum_(c <- choices given (mu given J) v) c.1 *: promised (child given v c.2).
apply: le_trans (entry_norm_through between _ _) _; rewrite /between.
rewrite [X in _ <= X]mulrDl; apply: lerD; last first.
  by rewrite (mean_promised J wf next) -[X in _ <= X]mulrA; apply/sandwich_gap_bound/running_bulk.
rewrite (leaf_sum_unfold _ _ _ (remaining_uniq wf) next) -sumrB -[X in _ <= X]mulrA.
apply: le_trans (ler_wpM2l (mean_error_ge0 _ _ _) (children_bulk J a_ge0 next)).
apply: le_trans (entry_norm_sum _ _ _) _.
rewrite mulr_sumr big_seq [X in _ <= X]big_seq; apply: ler_sum => c c_in.
have c_ge0 := choices_nonnegative (@mu_nonnegative _ _ _ _ hot J) c_in.
rewrite -scalerBr entry_norm_scale ger0_norm // [X in _ <= X]mulrCA; apply: ler_wpM2l => //.
rewrite -(remaining_child N beta c.2 next); apply: IH.
  exact: (child_well_formed N_positive wf (map_f _ c_in)).
by apply: succn_inj; rewrite (remaining_child _ _ _ next) -size_without_uniq ?remaining_uniq.
Qed.
End Error.

Theorem leaf_sum_converges v : well_formed v ->
  converges (fun J => leaf_sum given (mu given J) v)
            (half (remaining v) * running v * half (remaining v)).
Proof.
move=> wf; rewrite -{2}half_hermitian.
have [growth growth_ge0 children] := mean_bulk_bounded hot.
have [bound bound_ge0 bounded] := running_bounded.
have error J := leaf_sum_error growth_ge0 bound_ge0 children bounded J wf erefl.
apply: converges_dominated error.
by rewrite -(mul0r (bulk v)); apply: tends_mul (tends_const _); apply: mean_error_tends.
Qed.

Lemma total_of_leaves_tends v : uniq (remaining v) ->
  tends (fun J => \sum_(x <- leaves given (mu given J) v) x.1) 1.
Proof.
move=> uniq_S; apply: (tends_ext (u := fun J => (1 - 2%:R ^- J) ^+ (2 * size (remaining v)))).
  by move=> J; apply/esym/total_of_leaves => // S i _; apply: mu_total.
have to_1 := tends_sub (tends_const (1 : C)) (@tends_halving C); rewrite subr0 in to_1.
elim: (2 * _)%N => [|k IH]; first exact: tends_const.
by have := tends_mul to_1 IH; rewrite mulr1; apply: tends_ext => J; rewrite exprS.
Qed.

Lemma leaf_probabilities v : uniq (remaining v) ->
  let probabilities J := [seq x.1 | x <- leaves given (mu given J) v] in
  (forall J p, p \in probabilities J -> 0 <= p) /\ tends (fun J => \sum_(p <- probabilities J) p) 1.
Proof.
move=> uniq_S; split.
  by move=> J _ /mapP[x /(runs_nonnegative (@mu_nonnegative _ _ _ _ hot J)) ? ->].
by apply: tends_ext (total_of_leaves_tends uniq_S) => J; rewrite big_map.
Qed.

Theorem root_mean : mean_is_boltzmann sys N beta.
Proof.
have wf := root_well_formed sys N beta.
have [chances_ge0 to_1] := leaf_probabilities (remaining_uniq wf).
split; [exact: chances_ge0 | exact: to_1 |].
have := leaf_sum_converges wf; rewrite /running /sigma /= pair_product_nil scaler0 addr0 scale1r.
by rewrite !mulr1 /boltzmann -exp_scale_add -opprD -splitr restricted_all.
Qed.
End Expectation.

Section Results.
Variables (C : complex_numbers) (sys : system C).

Theorem lemma_5_7 : lemma_5_7_statement sys.
Proof.
move=> N beta hot J j v at_v; have [N_positive _ _] := hot.
have wf := reachable_well_formed N_positive at_v.
have [chances_ge0 to_1] := leaf_probabilities hot (remaining_uniq wf).
by split; [exact: chances_ge0 | exact: to_1 | exact: (leaf_sum_converges hot wf)].
Qed.

Theorem lemma_4_7 : lemma_4_7_statement sys.
Proof.
move=> N beta hot; split=> [|J j v at_v i next]; first exact: root_mean.
have [N_positive _ _] := hot; have wf := reachable_well_formed N_positive at_v.
apply: converges_ext (fun K => esym (mean_of_iteration hot K wf next)) _.
have to_M := mean_draw_converges hot (remaining v) i.
exact: converges_mul (converges_mul to_M (converges_const _)) (converges_dag to_M).
Qed.
End Results.
