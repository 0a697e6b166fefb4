(* The error in Theorem 5.5.

   The Poincare inequality halves the variance in one relaxation time. The leaves hold at least
   1 / (1 + c) of the stationary weight, and on them it is a multiple of q. So a look ends on a leaf
   with a constant chance, and that leaf's law is close to q. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From FermiGibbs Require Import Numbers Walk Compatibility WeightedLists WalkChain.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Mixing.
Variables (C : complex_numbers) (V : eqType) (T : tree C V) (r e : V -> C) (c gamma : nat).
Hypothesis valid : conditions T r e c gamma.
Notation D := (depth T).
Notation position := (V * seq V)%type.
Notation pi := (stationary T e).
Notation after k := (iter k (stepped T e)).
Notation t_rel := (relaxation T c gamma).
Notation variance f m := (weighed pi (fun x => `|f x - m| ^+ 2)).
Notation r_top := (r (top T)).
Implicit Types (x : position) (f : position -> C).

Let on_pi := stationary_placed valid.
Let r_top_gt0 : 0 < r_top := r_gt0 valid (placed_start T).
Let on_level j := @level_carried _ _ _ _ _ _ _ valid j.

Lemma relaxation_gt0 : (0 < t_rel)%N.
Proof. by rewrite !muln_gt0 (quality_gt0 valid) (gain_gt0 valid) (depth_gt0 valid). Qed.

Lemma steps_keep_mean k f : weighed pi (after k f) = weighed pi f.
Proof. by elim: k => // k IH; rewrite iterS (step_keeps_mean valid). Qed.

Lemma variance_decays k f m : weighed pi f = m * total_weight pi ->
  variance (after k f) m <= (1 - t_rel%:R^-1) ^+ k * variance f m.
Proof.
move=> is_mean; elim: k => [|k IH]; first by rewrite expr0 mul1r.
have rate_ge0 : 0 <= 1 - t_rel%:R^-1 :> C.
  by rewrite subr_ge0 invf_le1 ?ltr0n ?ler1n relaxation_gt0.
rewrite [_ ^+ k.+1]exprS -mulrA iterS; apply: le_trans (ler_wpM2l rate_ge0 IH).
apply: le_trans (step_spends_energy valid _ _) _.
rewrite mulrBl mul1r lerD2l lerN2 ler_pdivrMl ?ltr0n ?relaxation_gt0 //.
by apply: le_trans (poincare valid _); apply: (least_squares on_pi); rewrite steps_keep_mean.
Qed.

Definition on_leaves (g : V -> C) x : C := if is_leaf T x then g x.1 else 0.

Lemma weighed_on_leaves g : weighed pi (on_leaves g) = D%:R * r_top * target T r g.
Proof.
rewrite (weighed_stationary valid) big1 ?add0r => [|j _]; last first.
  rewrite (weighed_eq (@on_level j) (g := fun=> 0)) ?weighed_const ?mul0r // => x [_ size_x].
  by rewrite /on_leaves /is_leaf size_x ltn_eqF // mulr0.
rewrite -mulrA [r_top * _]mulrC divfK ?lt0r_neq0 // -(level_mean valid) //; congr (_ * _).
by apply: (weighed_eq (@on_level D)) => x [_ size_x]; rewrite /on_leaves /is_leaf size_x eqxx.
Qed.

Lemma targetE g : target T r g = weighed (level T D) (fun x => r x.1 * g x.1) / r_top.
Proof. by rewrite /target -(level_mean valid). Qed.

Lemma target_const a : target T r (fun=> a) = a.
Proof.
rewrite targetE (weighed_ext _ (fun x => mulrC _ a)) weighedZ (level_ratio valid) //.
by rewrite mulfK ?lt0r_neq0.
Qed.

Lemma target_centred g : target T r (fun v => g v - target T r g) = 0.
Proof.
rewrite targetE (weighed_ext _ (fun x => mulrBr _ _ _)) weighedB mulrBl -(targetE g).
by rewrite -(targetE (fun=> _)) target_const subrr.
Qed.

Lemma target_small g : (forall v, `|g v| <= 1) -> `|target T r g| <= 1.
Proof.
move=> small; rewrite targetE normf_div (gtr0_norm r_top_gt0) ler_pdivrMr // mul1r.
rewrite -(level_ratio valid (leqnn D)); apply: (weighed_norm (@on_level D)) => x [at_x _].
by have /ltW ge0 := r_gt0 valid at_x; rewrite normrM (ger0_norm ge0) ler_piMr.
Qed.

Lemma start_weight f : (forall x, 0 <= f x) -> r_top * f (start T) <= c%:R * weighed pi f.
Proof.
move=> f_ge0; have [_ _ close _] := estimate_close valid (placed_start T).
apply: le_trans (ler_wpM2r (f_ge0 _) close) _; rewrite -mulrA ler_wpM2l ?ler0n //.
rewrite (weighed_stationary valid) (bigD1 (Ordinal (depth_gt0 valid))) // [weighed _ _]weighed_sure.
rewrite -addrA lerDl; apply: addr_ge0.
  apply: sumr_ge0 => j _; apply: (weighed_ge0 (@on_level j)) => x [/(e_gt0 valid)/ltW ? _].
  exact: mulr_ge0.
rewrite mulr_ge0 ?ler0n //; apply: (weighed_ge0 (@on_level D)) => x [/(r_gt0 valid)/ltW ? _].
exact: mulr_ge0.
Qed.

Lemma mixed k g m b : (forall v, `|g v| <= b) -> weighed pi (on_leaves g) = m * total_weight pi ->
  `|after (t_rel * k) (on_leaves g) (start T) - m| ^+ 2 <= b ^+ 2 * ((D * c)%:R / 2%:R ^+ k).
Proof.
move=> small is_mean; have b_ge0 : 0 <= b := le_trans (normr_ge0 _) (small (top T)).
have at_first : variance (on_leaves g) m <= D%:R * r_top * b ^+ 2.
  apply: le_trans (least_squares on_pi 0 is_mean) _.
  rewrite -[b ^+ 2]target_const -weighed_on_leaves; apply: (weighed_le on_pi) => x _.
  rewrite subr0 /on_leaves; case: ifP => _; last by rewrite normr0 expr2 mulr0.
  by rewrite !expr2 ler_pM.
rewrite -(ler_pM2l r_top_gt0).
apply: le_trans (@start_weight (fun x => `|after _ _ x - m| ^+ 2) (fun x => square_ge0 _)) _.
rewrite (_ : r_top * _ = c%:R * (2%:R ^- k * (D%:R * r_top * b ^+ 2))); last first.
  by rewrite natrM; move: (2%:R ^- k) r_top (c%:R : C) (D%:R : C) => h a a' d; ring.
rewrite ler_wpM2l ?ler0n //; apply: le_trans (variance_decays _ is_mean) _.
apply: ler_pM (misses_halve _ _ relaxation_gt0) at_first.
  by rewrite exprn_ge0 // subr_ge0 invf_le1 ?ltr0n ?ler1n relaxation_gt0.
by apply: (weighed_ge0 on_pi) => x _; apply: square_ge0.
Qed.

Lemma leaves_are_heavy :
  exists m, [/\ weighed pi (on_leaves (fun=> 1)) = m * total_weight pi, c.+1%:R^-1 <= m & m <= 1].
Proof.
have leaves_gt0 : 0 < D%:R * r_top by rewrite mulr_gt0 // ltr0n (depth_gt0 valid).
have lower : D%:R * r_top <= total_weight pi.
  rewrite -[X in X <= _]mulr1 -[X in _ * X <= _]target_const -weighed_on_leaves.
  by apply: (weighed_le on_pi) => x _; rewrite /on_leaves; case: ifP; rewrite ?ler01.
have upper : total_weight pi <= c.+1%:R * (D%:R * r_top).
  rewrite /total_weight (weighed_stationary valid) [c.+1%:R]mulrSr mulrDl mul1r; apply: lerD.
    rewrite mulrCA [X in _ <= X]mulr_natl -[X in _ *+ X]card_ord -sumr_const.
    apply: ler_sum => j _; rewrite -(level_ratio valid (ltnW (ltn_ord j))) -weighedZ.
    by apply: (weighed_le (@on_level j)) => x [/(estimate_close valid)[]]; rewrite mulr1.
  by rewrite (weighed_ext _ (fun x => mulr1 _)) (level_ratio valid).
have total_gt0 := lt_le_trans leaves_gt0 lower.
exists (D%:R * r_top / total_weight pi); split.
- by rewrite weighed_on_leaves target_const mulr1 divfK ?lt0r_neq0.
- by rewrite ler_pdivlMr // ler_pdivrMl ?ltr0n.
by rewrite ler_pdivrMr // mul1r.
Qed.

Lemma steps_affine k a b f g h : (forall x, f x = a + b * g x + h x) ->
  forall x, after k f x = a + b * after k g x + after k h x.
Proof.
move=> affine; elim: k => // k; rewrite !iterS.
move: (after k f) (after k g) (after k h) => F G H IH x.
rewrite /stepped !weighedB (weighed_ext _ IH) !weighedD weighedZ !weighed_const IH.
by move: (weighed _ G) (weighed _ H) (total_weight _) (G x) (H x) => ? ? ? ? ?; ring.
Qed.

(* ---- Looks ---- *)

Variable bits : nat.
Notation look f := (after (steps_in_a_look D c gamma bits) f (start T)).

(* The least chance that a look ends on a leaf. *)
Let chance : C := (2 * c.+1)%:R^-1.
Let eps : C := 2%:R ^- bits.

Lemma look_error g m b :
  (forall v, `|g v| <= b) -> weighed pi (on_leaves g) = m * total_weight pi ->
  `|look (on_leaves g) - m| <= b * (chance * eps / 2%:R).
Proof.
move=> small is_mean; have b_ge0 : 0 <= b := le_trans (normr_ge0 _) (small (top T)).
rewrite -ler_sqr ?nnegrE ?mulr_ge0 ?invr_ge0 ?exprn_ge0 ?ler0n //.
apply: le_trans (mixed _ small is_mean) _; rewrite [X in _ <= X]exprMn ler_wpM2l ?exprn_ge0 //.
rewrite /chance /eps -!invfM exprVn -[X in _ <= X]mul1r -!natrX -!natrM -natrX.
rewrite ler_pdivlMr ?ltr0n ?expn_gt0 ?muln_gt0 ?expn_gt0 // mulrAC.
rewrite ler_pdivrMr ?ltr0n ?expn_gt0 // mul1r -natrM ler_nat expnD (mulnC 2%N bits) expnM.
apply: leq_trans (leq_mul (leqnn _) (up_logP _ (ltnSn 1))); apply: eq_leq.
by move: (2 ^ bits)%N (c.+1) D (c); clear; lia.
Qed.

(* The mean of g at the first of l looks that ends on a leaf, or else at the root. *)
Fixpoint first_leaf (g : V -> C) (l : nat) : C :=
  if l is l'.+1 then look (fun x => if is_leaf T x then g x.1 else first_leaf g l') else g (top T).

Variable g : V -> C.
Hypothesis g_small : forall v, `|g v| <= 1.
Notation q := (target T r g).

Lemma centred_small v : `|g v - q| <= 2%:R.
Proof. exact: le_trans (ler_normB _ _) (lerD (g_small v) (target_small g_small)). Qed.

Lemma looks_often_succeed : `|1 - look (on_leaves (fun=> 1))| <= 1 - chance.
Proof.
have [m [is_mean heavy m_le1]] := leaves_are_heavy.
have one_small (v : V) : `|1 : C| <= 1 by rewrite normr1.
apply: le_trans (ler_distD m _ _) _; rewrite (distrC m) ger0_norm ?subr_ge0 //.
rewrite (_ : 1 - chance = 1 - c.+1%:R^-1 + chance); last first.
  by rewrite /chance natrM invfM; move: (c.+1%:R^-1) => z; field.
apply: lerD; first by rewrite lerD2l lerN2.
apply: le_trans (look_error one_small is_mean) _; rewrite mul1r -mulrA.
rewrite ler_piMr ?invr_ge0 ?ler0n // -invfM -natrX -natrM.
by rewrite invf_le1 ?ltr0n ?ler1n muln_gt0 expn_gt0.
Qed.

Lemma first_leaf_error l : `|first_leaf g l - q| <= eps + (1 - chance) ^+ l * 2%:R.
Proof.
elim: l => [|l IH].
  by rewrite expr0 mul1r ler_wpDl ?centred_small // invr_ge0 exprn_ge0 // ler0n.
have -> : first_leaf g l.+1 - q =
    look (on_leaves (fun v => g v - q)) - 0 +
    (1 - look (on_leaves (fun=> 1))) * (first_leaf g l - q).
  rewrite [first_leaf _ _]/=; move: (first_leaf g l) q => rest a.
  rewrite (@steps_affine _ rest (a - rest) _ (on_leaves (fun=> 1)) (on_leaves (fun v => g v - a))).
    by move: (look _) (look _) => A B; ring.
  by move=> x; rewrite /on_leaves; move: (g _) => z; case: ifP => _; ring.
apply: le_trans (ler_normD _ _) _; rewrite normrM.
have centred : weighed pi (on_leaves (fun v => g v - q)) = 0 * total_weight pi.
  by rewrite weighed_on_leaves target_centred mulr0 mul0r.
have retried := ler_pM (normr_ge0 _) (normr_ge0 _) looks_often_succeed IH.
apply: le_trans (lerD (look_error centred_small centred) retried) _.
rewrite le_eqVlt exprS; apply/orP; left; apply/eqP.
by move: ((1 - chance) ^+ l) => u; move: chance eps => v w; field.
Qed.

Theorem walk_error : `|first_leaf g (most_looks c bits) - q| / 2%:R <= 2%:R ^- bits.
Proof.
rewrite ler_pdivrMr ?ltr0n //; apply: le_trans (first_leaf_error _) _.
rewrite [X in _ <= X]mulr_natr [X in _ <= X]mulr2n lerD2l -ler_pdivlMr ?ltr0n // -invfM -exprSr.
by apply: misses_halve; rewrite muln_gt0.
Qed.
End Mixing.
