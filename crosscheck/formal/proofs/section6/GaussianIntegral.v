(* The Riemann sums of x^k against the normal density tend to the Gaussian moments.

   This is integration by parts on a grid. The differences of x^k exp(-x^2 / 2) telescope, and each
   is the step times the derivative, up to a constant times the square of the step. *)
From mathcomp Require Import all_ssreflect all_algebra zify ring.
From FermiGibbs Require Import Compatibility Numbers Chance Limits ScalarExp PolynomialMeans.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section GaussianIntegral.
Variable C : complex_numbers.
Implicit Types x y z h : C.

Lemma bellE x : bell x = scalar_exp (- x ^+ 2 / 2%:R).
Proof. by []. Qed.

Let exponent_real x : x \is Num.real -> - x ^+ 2 / 2%:R \is Num.real.
Proof. by move=> real; rewrite rpred_div ?realn // rpredN rpredX. Qed.

Lemma bell_gt0 x : x \is Num.real -> 0 < bell x.
Proof. by move/exponent_real/scalar_exp_gt0. Qed.

Let reach x := 1 + `|x|.
Let reach_ge0 x : 0 <= reach x. Proof. by rewrite addr_ge0 ?ler01. Qed.
Let norm_le_reach x : `|x| <= reach x. Proof. by rewrite lerDr ler01. Qed.
Let step_le_reach x h : 0 <= h <= 1 -> `|x + h| <= reach x.
Proof.
by case/andP=> h_ge0 h_le1; apply: le_trans (ler_normD _ _) _; rewrite addrC lerD2r ger0_norm.
Qed.

Let peak j : C := scalar_exp (j%:R + j%:R ^+ 2 / 2%:R).

(* The bell falls faster than any power. *)
Lemma bell_decays j x z : z \is Num.real -> `|z - x| <= 1 -> reach x ^+ j * bell z <= peak j.
Proof.
move=> real near; have far_real : 1 + `|z| \is Num.real by apply/ger0_real/reach_ge0.
have power : reach x ^+ j <= scalar_exp (j%:R * (1 + `|z|)).
  elim: j => [|j IH]; first by rewrite mul0r scalar_exp0.
  rewrite exprS -[j.+1]add1n natrD [X in scalar_exp X]mulrDl mul1r scalar_expD.
  rewrite ler_pM ?exprn_ge0 //.
  apply: le_trans (scalar_exp_ge_tangent far_real); rewrite lerD2l -lerBlDr.
  by apply: le_trans (lerB_dist _ _) _; rewrite distrC.
apply: le_trans (ler_wpM2r (ltW (bell_gt0 real)) power) _; rewrite bellE -scalar_expD.
apply: scalar_exp_monotone; first by rewrite rpredD ?exponent_real // rpredM ?realn.
rewrite -(real_normK real) -subr_ge0 [X in 0 <= X](_ : _ = (`|z| - j%:R) ^+ 2 / 2%:R).
  by rewrite divr_ge0 ?ler0n // -realEsqr rpredB ?realn ?normr_real.
by move: `|z| (j%:R) => u v; field.
Qed.

Lemma exp_remainder y : y \is Num.real -> `|scalar_exp y - (1 + y)| <= y ^+ 2 * (1 + scalar_exp y).
Proof.
move=> real; have positive := ltW (scalar_exp_gt0 real); have above := scalar_exp_ge_tangent real.
have below : scalar_exp y - 1 <= y * scalar_exp y.
  have opposite : - y \is Num.real by rewrite rpredN.
  have := ler_wpM2r positive (scalar_exp_ge_tangent opposite).
  by rewrite scalar_expNK mulrBl mul1r !lerBlDr addrC.
rewrite ger0_norm ?subr_ge0 //; apply: (@le_trans _ _ (y * (scalar_exp y - 1))).
  by rewrite opprD addrA mulrBr mulr1 lerD2r.
have square_ge0 : 0 <= y ^+ 2 by rewrite -realEsqr.
rewrite [X in _ <= X]mulrDr mulr1; have [y_ge0|/ltW y_le0] := real_ge0P real.
  by rewrite ler_wpDl // expr2 -mulrA ler_wpM2l.
by apply: ler_wpDr; [apply: mulr_ge0 | rewrite expr2 ler_wnM2l // lerBrDl].
Qed.

Let wave k x := x ^+ k * bell x.
Let slope k x := k%:R * wave k.-1 x - wave k.+1 x.
Let remainder k x h := wave k (x + h) - wave k x - h * slope k x.

Lemma wave_decays k j x : x \is Num.real -> reach x ^+ j * `|wave k x| <= peak (j + k).
Proof.
move=> real; apply: le_trans (@bell_decays _ x x real _); last by rewrite subrr normr0 ler01.
rewrite normrM normrX (gtr0_norm (bell_gt0 real)) exprD mulrA ler_pM2r ?bell_gt0 //.
by rewrite ler_wpM2l ?exprn_ge0 // lerXn2r ?nnegrE.
Qed.

Lemma first_remainder x h : x \is Num.real -> 0 <= h <= 1 ->
  `|remainder 0 x h| <= h ^+ 2 * (reach x ^+ 2 * (bell x + bell (x + h)) + bell x).
Proof.
move=> real /andP[h_ge0 h_le1]; pose y := - (h * (x + h / 2%:R)).
have half : 0 <= h / 2%:R <= 1.
  by rewrite divr_ge0 ?ler0n //= ler_pdivrMr ?ltr0n // mul1r (le_trans h_le1) ?ler1n.
have y_real : y \is Num.real by rewrite rpredN rpredM ?rpredD ?rpred_div ?realn // ger0_real.
have shifted : bell (x + h) = bell x * scalar_exp y.
  by rewrite !bellE -scalar_expD /y; congr scalar_exp; field.
have -> : remainder 0 x h = bell x * (scalar_exp y - (1 + y) - h ^+ 2 / 2%:R).
  by rewrite /remainder /slope /wave shifted /=; move: (bell x) (scalar_exp y) => u v; rewrite /y;
    field.
rewrite [X in _ <= X](_ : _ = bell x * ((h * reach x) ^+ 2 * (1 + scalar_exp y) + h ^+ 2));
  last first.
  by rewrite shifted; move: (bell x) (scalar_exp y) (reach x) => u v w; ring.
rewrite normrM (gtr0_norm (bell_gt0 real)) ler_pM2l ?bell_gt0 //.
apply: le_trans (ler_normB _ _) (lerD (le_trans (exp_remainder y_real) _) _).
  rewrite ler_pM2r ?addr_gt0 ?ltr01 ?scalar_exp_gt0 // -real_normK // lerXn2r ?nnegrE ?mulr_ge0 //.
  by rewrite normrN normrM (ger0_norm h_ge0) ler_wpM2l ?step_le_reach.
by rewrite ger0_norm ?divr_ge0 ?ler_piMr ?exprn_ge0 ?ler0n // invf_le1 ?ltr0n ?ler1n.
Qed.

Lemma remainder_small k j : exists B, forall x h, x \is Num.real -> 0 <= h <= 1 ->
  reach x ^+ j * `|remainder k x h| <= h ^+ 2 * B.
Proof.
elim: k j => [|k IH] j.
  exists (peak (j + 2) + peak (j + 2) + peak j) => x h real range; have /andP[h_ge0 h_le1] := range.
  apply: le_trans (ler_wpM2l (exprn_ge0 _ (reach_ge0 x)) (first_remainder real range)) _.
  rewrite mulrCA ler_wpM2l ?exprn_ge0 // mulrDr mulrA -exprD mulrDr.
  rewrite !lerD ?bell_decays ?subrr ?normr0 ?ler01 ?rpredD ?(ger0_real h_ge0) //.
  by rewrite addrC addKr ger0_norm.
have [B bound] := IH j.+1;
  exists (B + (k%:R * peak (j + k.-1) + peak (j + k.+1))) => x h real range.
have -> : remainder k.+1 x h = (x + h) * remainder k x h + h ^+ 2 * slope k x.
  rewrite /remainder /slope /wave; move: (bell _) (bell _) => u v; case: (k) => [|i] /=;
    first by ring.
  by rewrite !(exprS _ i.+2) !(exprS _ i.+1) !(exprS _ i) -[i.+2]addn1 natrD;
    move: (_ ^+ i) (_ ^+ i) (i.+1%:R) => a b c; ring.
have power_ge0 := exprn_ge0 j (reach_ge0 x); have /andP[h_ge0 _] := range.
apply: le_trans (ler_wpM2l power_ge0 (ler_normD _ _)) _;
  rewrite [X in X <= _]mulrDr [X in _ <= X]mulrDr lerD //.
  apply: le_trans (bound x h real range).
  by rewrite normrM exprSr -mulrA ler_wpM2l // ler_wpM2r ?step_le_reach.
rewrite normrM normrX (ger0_norm h_ge0) mulrCA ler_wpM2l ?exprn_ge0 //.
apply: le_trans (ler_wpM2l power_ge0 (ler_normB _ _)) _.
by rewrite mulrDr normrM normr_nat mulrCA lerD ?wave_decays // ler_wpM2l ?ler0n ?wave_decays.
Qed.

(* ---- The grid ---- *)

Let point K (j : nat) : C := j%:R / K%:R ^+ 2 - K%:R.
Let point_real K j : point K j \is Num.real.
Proof. by rewrite rpredB ?rpred_div ?rpredX ?realn. Qed.

Lemma slopes_cancel k : exists B, forall K, (0 < K)%N ->
  `|\sum_(j < 2 * K ^ 3) slope k (point K j)| <= K%:R * B.
Proof.
have [B small] := remainder_small k 0; exists (peak (1 + k) + peak (1 + k) + 2%:R * B) => K K_gt0.
have positive : 0 < K%:R :> C by rewrite ltr0n.
have nonzero := lt0r_neq0 positive; pose h : C := K%:R ^- 2.
have h_gt0 : 0 < h by rewrite invr_gt0 exprn_gt0.
have range : 0 <= h <= 1 by rewrite ltW //= invf_le1 ?exprn_gt0 // exprn_ege1 ?ler1n.
have telescope L : (h * \sum_(j < L) slope k (point K j))%R =
    wave k (point K L) - wave k (point K 0) - \sum_(j < L) remainder k (point K j) h.
  elim: L => [|L IH]; first by rewrite !big_ord0 mulr0 !subrr.
  rewrite !big_ord_recr /= mulrDr IH {3}/remainder.
  have -> : point K L.+1 = point K L + h by rewrite /point -addn1 natrD mulrDl mul1r addrAC.
  by move: (wave _ _) (wave _ _) (wave _ _) (slope _ _) (\sum_(_ < _) _) => a b c d e; ring.
have edge x : x \is Num.real -> `|x| = K%:R -> `|wave k x| <= peak (1 + k) / K%:R.
  move=> real size_x; rewrite ler_pdivlMr // mulrC -size_x; apply: le_trans (wave_decays k 1 real).
  by rewrite expr1 ler_wpM2r.
rewrite -(ler_pM2l h_gt0) -{1}(gtr0_norm h_gt0) -normrM telescope.
rewrite [X in _ <= X](_ : _ = peak (1 + k) / K%:R + peak (1 + k) / K%:R +
                               \sum_(j < 2 * K ^ 3) h ^+ 2 * B); last first.
  rewrite sumr_const card_ord -[_ *+ (2 * _)]mulr_natr natrM natrX /h.
  by move: (peak _) (K%:R) nonzero => c x nonzero; field.
apply: le_trans (ler_normB _ _) (lerD (le_trans (ler_normB _ _) (lerD _ _)) _).
- apply: edge => //; rewrite -[RHS]normr_nat /point natrM natrX; congr `|_|.
  by move: (K%:R) nonzero => x nonzero; field.
- by apply: edge => //; rewrite /point mul0r sub0r normrN normr_nat.
apply: le_trans (ler_norm_sum _ _ _) (ler_sum _ _) => j _.
by have := small _ _ (point_real K j) range; rewrite expr0 mul1r.
Qed.

(* The K^2 points in [0, 1) each have a bell of at least 1/2. *)
Lemma bells_large K : (0 < K)%N -> K%:R ^+ 2 / 2%:R <= \sum_(j < 2 * K ^ 3) bell (point K j).
Proof.
move=> K_gt0; have positive : 0 < K%:R ^+ 2 :> C by rewrite exprn_gt0 ?ltr0n.
have smaller : (K ^ 2 <= K ^ 3)%N by rewrite leq_pexp2l.
rewrite -(big_mkord xpredT (fun j => bell (point K j))).
have -> : (2 * K ^ 3 = K ^ 3 + (K ^ 2 + (K ^ 3 - K ^ 2)))%N by rewrite subnKC // addnn mul2n.
rewrite big_mkord !big_split_ord /= ler_wpDl ?ler_wpDr ?sumr_ge0 // => [j _|j _|];
  try exact/ltW/bell_gt0.
rewrite -natrX mulr_natl -[X in _ *+ X]card_ord -sumr_const; apply: ler_sum => j _.
apply: le_trans (scalar_exp_ge_tangent (exponent_real (point_real _ _))).
have -> : point K (K ^ 3 + j) = j%:R / K%:R ^+ 2.
  by rewrite /point natrD natrX mulrDl (exprS _ 2) mulfK ?lt0r_neq0 // addrC addKr.
have : (j%:R / K%:R ^+ 2) ^+ 2 <= 1 :> C.
  by rewrite exprn_ile1 ?divr_ge0 ?ler0n ?(ltW positive) // ler_pdivrMr // mul1r -natrX ler_nat
    ltnW.
move: (_ ^+ 2) => u u_le1; rewrite -subr_ge0 [X in 0 <= X](_ : _ = (1 - u) / 2%:R); last by field.
by rewrite divr_ge0 ?subr_ge0 ?ler0n.
Qed.

Let grid_moment k K : C := \sum_j @grid_weight C K j * grid_value C j ^+ k.

Let bells_gt0 K : (0 < K)%N -> 0 < \sum_(j < 2 * K ^ 3) bell (point K j).
Proof.
by move=> K_gt0; apply: lt_le_trans (bells_large K_gt0); rewrite divr_gt0 ?exprn_gt0 ?ltr0n.
Qed.

Let grid_momentE k K :
  grid_moment k K = (\sum_(j < 2 * K ^ 3) wave k (point K j)) /
                    \sum_(j < 2 * K ^ 3) bell (point K j).
Proof. by rewrite mulr_suml; apply: eq_bigr => j _; rewrite mulrC mulrA. Qed.

Lemma by_parts k : tends (fun K => k%:R * grid_moment k.-1 K - grid_moment k.+1 K) 0.
Proof.
have [B small] := slopes_cancel k => eps eps_gt0.
have B_ge0 : 0 <= B by have := le_trans (normr_ge0 _) (small 1%N isT); rewrite mul1r.
have [K0 large] := archimedean (divr_ge0 (mulr_ge0 B_ge0 (ler0n _ 2)) (ltW eps_gt0)).
exists K0.+1 => K late; have K_gt0 : (0 < K)%N by apply: leq_trans late.
rewrite subr0 !grid_momentE mulrA -mulrBl mulr_sumr -sumrB normf_div (gtr0_norm (bells_gt0 K_gt0)).
rewrite ler_pdivrMr ?bells_gt0 //; apply: le_trans (small K K_gt0) _.
apply: le_trans (ler_wpM2l (ltW eps_gt0) (bells_large K_gt0)).
rewrite expr2 -mulrA (mulrCA eps) ler_pM2l ?ltr0n // mulrA ler_pdivlMr ?ltr0n // (mulrC eps).
by rewrite -ler_pdivrMr // (le_trans large) // ler_nat ltnW.
Qed.

Lemma grid_moments_tend k : tends (grid_moment k) (gaussian_moments C k).
Proof.
have step j x : tends (grid_moment j.-1) x -> tends (grid_moment j.+1) (j%:R * x).
  move=> /(tends_scale j%:R) /tends_sub /(_ (by_parts j)); rewrite subr0.
  by apply: tends_ext => K; rewrite opprB addrC subrK.
have start : tends (grid_moment 0) 1.
  apply: (tends_eventually (K1 := 1)) (tends_const 1) => K K_gt0.
  by rewrite grid_momentE /wave; under eq_bigr do rewrite expr0 mul1r;
    rewrite divff ?lt0r_neq0 ?bells_gt0.
elim/ltn_ind: k => -[|[|k]] IH //; last exact: (step k.+1 _ (IH k (leqnSn _))).
by have := step 0%N _ start; rewrite mul0r.
Qed.

Variable index : finType.
Implicit Types (f : (index -> C) -> C) (P : (index -> C) -> Prop).

Let grid_real K (j : 'I_(2 * K ^ 3)) : grid_value C j \is Num.real := point_real K j.

Let grid_weight_ge0 K (j : 'I_(2 * K ^ 3)) : 0 <= grid_weight C j.
Proof. by apply: divr_ge0; last apply: sumr_ge0 => i _; apply: ltW (bell_gt0 (grid_real _)). Qed.

Lemma grid_means_tend f x : has_mean (gaussian_moments C) f x ->
  tends (fun K => finite_mean (@grid_weight C K) (@grid_value C K) f) x.
Proof.
exact: (finite_means_tend (weight := @grid_weight C) (value := @grid_value C) grid_real
                          grid_moments_tend).
Qed.

Lemma grid_means_small delta P : fails_with_chance_at_most (gaussian_moments C) delta P ->
  0 <= delta /\
  exists2 f, forall J, real_couplings J -> 0 <= f J /\ (f J < 1 -> P J) &
  forall eps, 0 < eps -> exists K0, forall K, (K0 <= K)%N ->
  finite_mean (@grid_weight C K) (@grid_value C K) f <= delta + eps.
Proof.
move=> [f [x [/grid_means_tend to_x small witness]]].
have mean_ge0 K := finite_mean_ge0 (@grid_weight_ge0 K) (@grid_real K) witness.
have x_ge0 : 0 <= x by apply: (tends_le_eventually (K1 := 0) (tends_const 0) to_x).
split; first exact: le_trans small.
exists f => // eps /to_x [K0 near]; exists K0 => K /near close.
apply: le_trans (lerD small close); rewrite -lerBlDl real_ler_norm //.
by rewrite rpredB ?ger0_real.
Qed.

Theorem mean_is_gaussian_integral : mean_is_gaussian_integral_statement C index.
Proof.
split=> [|delta P eps /grid_means_small [_ [f witness small]] /small [K0 below]].
  exact: grid_means_tend.
by exists K0 => K /below; apply: (finite_markov (@grid_weight_ge0 K) (@grid_real K) witness).
Qed.

(* What fails with a chance below 1 holds for some couplings. *)
Lemma gaussian_success delta P : fails_with_chance_at_most (gaussian_moments C) delta P ->
  `|delta| < 1 -> exists2 J, real_couplings J & P J.
Proof.
move=> /grid_means_small [/ger0_norm -> [f witness small]] /midf_lt [above below].
rewrite -subr_gt0 in above; have [K0 /(_ _ (leqnSn _))] := small _ above.
rewrite [X in _ <= X]addrC subrK => /le_lt_trans /(_ below).
apply: (finite_success (@grid_weight_ge0 _) (@grid_real _) witness).
by rewrite -mulr_suml divff // lt0r_neq0 // (@bells_gt0 K0.+1).
Qed.
End GaussianIntegral.
