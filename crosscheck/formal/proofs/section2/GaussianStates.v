(* Gaussian states are states, and matching states are Gaussian.

   If P is the operator of a pair, then 2 e^-K exp(K P) = (1 + P) + e^-2K (1 - P). The pairs of a
   matching commute, so its state is the limit at zero temperature of minus their sum. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Gaussian.
From FermiGibbs Require Import Compatibility Limits Exponential Positivity ScalarExp Spectral.
From FermiGibbs Require Import Strings Traces.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Cooling.
Variable C : complex_numbers.

Lemma tends_reciprocal (u : nat -> C) x : x != 0 -> tends u x -> tends (fun K => (u K)^-1) x^-1.
Proof.
move=> nonzero ux; have half_gt0 : 0 < `|x| / 2%:R by rewrite divr_gt0 ?ltr0n ?normr_gt0.
have [K1 close] := ux _ half_gt0.
apply: (tends_dominated (K1 := K1) (c := (`|x| / 2%:R)^-1 / `|x|) _ ux) => [|K /close near].
  by rewrite divr_ge0 // invr_ge0 ltW.
have large : `|x| / 2%:R <= `|u K|.
  rewrite -(lerD2l (`|x| / 2%:R)) -mulr2n -[_ / _ *+ 2]mulr_natr divfK ?pnatr_eq0 //.
  rewrite -{1}(subrK (u K) x).
  by apply: le_trans (ler_normD _ _) _; rewrite lerD2r distrC.
have u_gt0 := lt_le_trans half_gt0 large.
have -> : (u K)^-1 - x^-1 = (u K)^-1 / x * (x - u K).
  by rewrite mulrBr divfK // mulrAC mulVf ?mul1r // -normr_gt0.
rewrite !normrM !normfV distrC; apply: ler_wpM2r => //; apply: ler_wpM2r; first by rewrite invr_ge0.
by rewrite -[X in X <= _]mulr1 ler_pdivrMl // ler_pdivlMr // mul1r.
Qed.

Lemma scalar_exp_neq0 (c : C) : scalar_exp c != 0.
Proof. by apply: contra_eq_neq (scalar_expNK c) => ->; rewrite mulr0 eq_sym oner_neq0. Qed.

Lemma scalar_exp_vanishes (c : C) : 0 < c -> tends (fun K => scalar_exp (- (K%:R * c))) 0.
Proof.
move=> c_gt0 eps eps_gt0; have /ltW/archimedean[K0 large] : 0 < eps^-1 / c.
  by rewrite divr_gt0 ?invr_gt0.
exists K0 => K late; have is_real : K%:R * c \is Num.real by rewrite rpredM ?realn ?gtr0_real.
have positive := scalar_exp_gt0 is_real.
rewrite subr0 gtr0_norm ?scalar_exp_gt0 ?rpredN // -(ler_pM2r positive) scalar_expNK.
rewrite -ler_pdivrMl // mulr1; apply: le_trans (scalar_exp_ge_tangent is_real).
by apply: ler_wpDl ler01 _; rewrite -ler_pdivrMr // (le_trans large) // ler_nat.
Qed.

Lemma involution_cools D (P : 'M[C]_D.+1) : P * P = 1 ->
  converges (fun K => (2%:R * scalar_exp (- K%:R)) *: exp (K%:R *: P)) (1 + P).
Proof.
move=> square; have small : tends (fun K => scalar_exp (- K%:R : C)) 0.
  by apply: tends_ext (scalar_exp_vanishes ltr01) => K; rewrite mulr1.
have := converges_scale_by (tends_mul small small) (converges_const (1 - P)).
move/(converges_add (converges_const (1 + P))); rewrite mulr0 scale0r addr0.
apply: converges_ext => K; move: (K%:R : C) => c.
have up : exp (c *: P) * (1 + P) = scalar_exp c *: (1 + P).
  by apply: exp_eigen; rewrite -scalerAl mulrDr mulr1 square addrC.
have down : exp (c *: P) * (1 - P) = scalar_exp (- c) *: (1 - P).
  by apply: exp_eigen; rewrite -scalerAl mulrBr mulr1 square scaleNr -scalerN opprB.
have twice : 2%:R *: exp (c *: P) = exp (c *: P) * ((1 + P) + (1 - P)).
  by rewrite addrACA subrr addr0 mulrDr mulr1 scaler_nat mulr2n.
rewrite (mulrC 2%:R) -[RHS]scalerA twice mulrDr up down [RHS]scalerDr !scalerA.
by rewrite scalar_expNK scale1r.
Qed.
End Cooling.

Section States.
Variables (C : complex_numbers) (n D : nat) (g : majoranas C n D).
Notation site := 'I_n.*2.
Notation operator := 'M[C]_D.+1.
Implicit Types (Q rho : operator) (k l : site).

Lemma quadratic_zero : quadratic g 0.
Proof.
exists (fun _ _ => 0) => [k l|]; first exact: rpred0.
by rewrite big1 // => k _; rewrite big1 // => l _; rewrite scale0r.
Qed.

Lemma quadratic_add Q Q' : quadratic g Q -> quadratic g Q' -> quadratic g (Q + Q').
Proof.
move=> [h h_real ->] [h' h'_real ->]; exists (fun k l => h k l + h' k l) => [k l|].
  exact: rpredD.
by do 2!(rewrite -big_split; apply: eq_bigr => ? _); rewrite scalerDl.
Qed.

Lemma quadratic_scale c Q : c \is Num.real -> quadratic g Q -> quadratic g (c *: Q).
Proof.
move=> c_real [h h_real ->]; exists (fun k l => c * h k l) => [k l|]; first exact: rpredM.
by do 2!(rewrite scaler_sumr; apply: eq_bigr => ? _); rewrite [LHS]scalerA.
Qed.

Lemma quadratic_pair k l : k != l -> quadratic g ('i *: (g k * g l)).
Proof.
have ordered (a b : site) : (a < b)%N -> quadratic g ('i *: (g a * g b)).
  move=> less; exists (fun k l => ((k == a) && (l == b))%:R) => [? ?|]; first exact: realn.
  rewrite (bigD1 a) //= (bigD1 b) //= !eqxx scale1r !big1 ?addr0 //.
    by move=> j /negPf ->; apply: big1 => ? _; rewrite scale0r.
  by move=> j /andP[_ /negPf ->]; rewrite scale0r.
move=> distinct; case: (ltngtP k l) => [/ordered //|/ordered swapped|/val_inj same].
  rewrite (gamma_anticommute g distinct) scalerN -scaleN1r.
  by apply: quadratic_scale swapped; rewrite rpredN rpred1.
by rewrite same eqxx in distinct.
Qed.

Lemma pair_hermitian k l : k != l -> dag ('i *: (g k * g l)) = 'i *: (g k * g l).
Proof.
move=> distinct; rewrite dag_scale dag_mul !gamma_hermitian conjCi.
by rewrite (gamma_anticommute g distinct) scaleNr scalerN.
Qed.

Lemma quadratic_hermitian Q : quadratic g Q -> dag Q = Q.
Proof.
case=> h h_real ->; rewrite dag_sum; apply: eq_bigr => k _.
rewrite dag_sum; apply: eq_bigr => l less.
by rewrite dag_scale_real // pair_hermitian // neq_ltn less.
Qed.

Lemma thermal_state_is_state Q : dag Q = Q ->
  positive_semidefinite (thermal_state Q) /\ \tr (thermal_state Q) = 1.
Proof.
move=> hermitian; have opposite : dag (- Q) = - Q by rewrite dag_opp hermitian.
have positive := trace_exp_gt0 opposite; split; last by rewrite mxtraceZ mulVf // lt0r_neq0.
by apply: psd_scale (psd_exp opposite); rewrite invr_ge0 ltW.
Qed.

Lemma gaussian_is_state rho : gaussian g rho -> positive_semidefinite rho /\ \tr rho = 1.
Proof.
case=> Q quadratic_Q to_rho.
have state K := thermal_state_is_state (quadratic_hermitian (quadratic_Q K)).
split; last first.
  by apply: tends_unique (converges_trace to_rho) (tends_ext _ (tends_const 1)) => K; case: (state K).
split=> [|x].
  apply: converges_unique (converges_dag to_rho) (converges_ext _ to_rho) => K.
  by case: (state K) => -[].
have := tends_inner x (converges_const 1) to_rho; rewrite mul1mx => forms.
by apply: tends_le (tends_const 0) forms _ => K; apply: (state K).1.2.
Qed.

Lemma thermal_state_gaussian Q : quadratic g Q -> gaussian g (thermal_state Q).
Proof. by move=> quadratic_Q; exists (fun=> Q) => //; apply: converges_const. Qed.

(* Before the limit, any normalisation serves. *)
Lemma gaussian_by_cooling Q (c : nat -> C) (X : operator) :
  quadratic g Q -> (forall K, c K != 0) -> \tr X != 0 ->
  converges (fun K => c K *: exp (K%:R *: Q)) X -> gaussian g ((\tr X)^-1 *: X).
Proof.
move=> quadratic_Q c_neq0 trace_neq0 to_X; exists (fun K => - K%:R *: Q) => [K|].
  by apply: quadratic_scale quadratic_Q; rewrite rpredN realn.
have := converges_scale_by (tends_reciprocal trace_neq0 (converges_trace to_X)) to_X.
apply: converges_ext => K; rewrite /thermal_state scaleNr opprK mxtraceZ scalerA invfM.
by rewrite mulrAC mulVf // mul1r.
Qed.
End States.

Section Matchings.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation gamma := (gammas sys).
Implicit Types (m : seq (site * site)).

Definition pair_sum m : operator := \sum_(p <- m) matrix_of (pair_string p.1 p.2).

Lemma gamma_commutes_with_pair_sum j m : j \notin paired m -> GRing.comm (gamma j) (pair_sum m).
Proof.
rewrite /pair_sum; elim: m => [_|[k l] m IH]; first by rewrite big_nil; apply: commr0.
rewrite /= !inE !negb_or big_cons => /and3P[not_k not_l /IH]; apply: commrD.
exact: gamma_commutes_with_pair.
Qed.

Lemma pair_sum_quadratic m : matching m -> quadratic gamma (pair_sum m).
Proof.
rewrite /pair_sum; elim: m => [_|[k l] m IH]; first by rewrite big_nil; apply: quadratic_zero.
rewrite /matching /= inE negb_or big_cons matrix_pair_string => /and3P[/andP[distinct _] _ /IH].
exact/quadratic_add/quadratic_pair.
Qed.

Lemma pair_sum_cools m : matching m ->
  converges (fun K => (2%:R * scalar_exp (- K%:R)) ^+ size m *: exp (K%:R *: pair_sum m))
            (pair_product m).
Proof.
elim: m => [_|[k l] m IH].
  rewrite pair_product_nil; apply: converges_ext (converges_const 1) => K.
  by rewrite /pair_sum big_nil scaler0 exp_zero scale1r.
rewrite /matching /= inE negb_or => /and3P[/andP[distinct k_free] l_free /IH rest].
rewrite pair_product_cons.
apply: converges_ext (converges_mul (involution_cools (pair_string_square distinct)) rest) => K.
rewrite -scalerAl -scalerAr scalerA -exprS -exp_add; first by rewrite /pair_sum big_cons scalerDr.
rewrite /GRing.comm matrix_pair_string -!scalerAl -!scalerAr; congr (_ *: _).
rewrite !scalerA mulrC; congr (_ *: _).
by apply/commr_sym/commrM; apply/commr_sym/gamma_commutes_with_pair_sum.
Qed.

Theorem matching_state_gaussian m : matching m -> gaussian gamma (matching_state m).
Proof.
move=> matching_m; rewrite /matching_state -(trace_pair_product matching_m).
apply: gaussian_by_cooling (pair_sum_quadratic matching_m) _ _ (pair_sum_cools matching_m).
  by move=> K; rewrite expf_neq0 // mulf_neq0 ?pnatr_eq0 ?scalar_exp_neq0.
by rewrite trace_pair_product // pnatr_eq0.
Qed.

Lemma sigma_multiple (v : node C (modes sys).*2) :
  sigma v = (weight v * dimension sys) *: matching_state (pairs v).
Proof. by rewrite /matching_state scalerA mulfK // pnatr_eq0. Qed.

Lemma sigma_unnormalized_gaussian (v : node C (modes sys).*2) :
  matching (pairs v) -> 0 < weight v -> unnormalized_gaussian gamma (sigma v).
Proof.
move=> /matching_state_gaussian is_gaussian positive; rewrite sigma_multiple.
by do 2!eexists; split; last reflexivity; rewrite // mulr_gt0 ?dimension_positive.
Qed.

Theorem mixture_convex_gaussian (rho : operator) :
  mixture_of_matching_states rho -> convex_gaussian gamma rho.
Proof.
case=> law [/allP valid total ->]; exists [seq (x.1, matching_state x.2) | x <- law].
split; rewrite ?big_map //.
by move=> _ /mapP[x /valid /andP[weight_ge0 /matching_state_gaussian is_gaussian] ->].
Qed.
End Matchings.
