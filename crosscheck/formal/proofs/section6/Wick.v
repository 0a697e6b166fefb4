(* Wick's formula for Gaussian states, and the size of any state's covariance matrix.

   Conjugation by exp Q maps a Majorana to a combination of Majoranas. With the cyclicity of the
   trace, that gives an identity between the means in a thermal state. It mentions the state
   alone, so it passes to limits. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Systems Gaussian.
From FermiGibbs Require Import Compatibility Limits Exponential Positivity GaussianStates.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Wick.
Variables (C : complex_numbers) (n D : nat) (g : majoranas C n D).
Notation site := 'I_n.*2.
Notation operator := 'M[C]_D.+1.
Notation gamma_product s := (\prod_(j <- s) g j).
Implicit Types (Q X Y rho : operator) (k l m : site) (s : seq site).

Lemma gamma_anticommutator k l : g k * g l + g l * g k = (2%:R * (k == l)%:R) *: 1.
Proof.
have [->|distinct] := eqVneq k l; first by rewrite gamma_square mulr1 scaler_nat mulr2n.
by rewrite (gamma_anticommute g distinct) addNr mulr0 scale0r.
Qed.

Lemma gamma_exchange k l : g k * g l = (2%:R * (k == l)%:R) *: 1 - g l * g k.
Proof. by rewrite -gamma_anticommutator addrK. Qed.

Lemma trace_gamma_pair k l : \tr (g k * g l) = (k == l)%:R * D.+1%:R.
Proof.
apply: (@mulfI _ 2%:R); first by rewrite pnatr_eq0.
rewrite [LHS]mulr_natl mulr2n {2}[\tr _]mxtrace_mulC mulmxE -mxtraceD gamma_anticommutator.
by rewrite mxtraceZ mxtrace1 mulrA.
Qed.

(* ---- Combinations of Majoranas ---- *)

Definition gamma_coefficient Y l : C := \tr (g l * Y) / D.+1%:R.
Definition in_gamma_span Y := exists a : site -> C, Y = \sum_l a l *: g l.

Lemma span_expansion Y : in_gamma_span Y -> Y = \sum_l gamma_coefficient Y l *: g l.
Proof.
case=> a is_Y; rewrite {1}is_Y; apply: eq_bigr => l _; congr (_ *: _).
rewrite /gamma_coefficient is_Y mulr_sumr raddf_sum (bigD1 l) //= big1 => [|k other].
  by rewrite -scalerAr mxtraceZ trace_gamma_pair eqxx mul1r addr0 mulfK // pnatr_eq0.
by rewrite -scalerAr mxtraceZ trace_gamma_pair eq_sym (negPf other) mul0r mulr0.
Qed.

Lemma span_gamma k : in_gamma_span (g k).
Proof.
exists (fun l => (l == k)%:R); rewrite (bigD1 k) //= eqxx scale1r big1 ?addr0 //.
by move=> l /negPf ->; rewrite scale0r.
Qed.

Lemma span_add X Y : in_gamma_span X -> in_gamma_span Y -> in_gamma_span (X + Y).
Proof.
move=> [a ->] [b ->]; exists (fun l => a l + b l).
by rewrite -big_split; apply: eq_bigr => l _; rewrite scalerDl.
Qed.

Lemma span_scale c Y : in_gamma_span Y -> in_gamma_span (c *: Y).
Proof.
case=> a ->; exists (fun l => c * a l).
by rewrite scaler_sumr; apply: eq_bigr => l _; rewrite scalerA.
Qed.

Lemma span_sum I (r : seq I) (P : pred I) (f : I -> operator) :
  (forall i, P i -> in_gamma_span (f i)) -> in_gamma_span (\sum_(i <- r | P i) f i).
Proof.
apply: (big_ind _ _ span_add); exists (fun=> 0).
by rewrite big1 // => l _; rewrite scale0r.
Qed.

Lemma span_closed u Y : converges u Y -> (forall K, in_gamma_span (u K)) -> in_gamma_span Y.
Proof.
move=> to_Y each; exists (gamma_coefficient Y); apply: (converges_unique to_Y).
apply: converges_ext (fun K => esym (span_expansion (each K))) _.
apply: converges_sum => l _; apply: converges_scale_by (converges_const _).
exact: tends_mul (converges_trace (converges_mul (converges_const _) to_Y)) (tends_const _).
Qed.

Lemma span_pair_commutator k l m : in_gamma_span (g k * g l * g m - g m * (g k * g l)).
Proof.
rewrite mulrA (gamma_exchange m k) mulrBl opprB addrA -!mulrA -mulrDr gamma_anticommutator.
rewrite -scalerAr -scalerAl mulr1 mul1r -scaleNr.
by apply: span_add; apply/span_scale/span_gamma.
Qed.

Lemma span_commutator Q Y : quadratic g Q -> in_gamma_span Y -> in_gamma_span (Q * Y - Y * Q).
Proof.
move=> [h _ is_Q] [a ->]; rewrite mulr_sumr mulr_suml -sumrB; apply: span_sum => m _.
rewrite -scalerAr -scalerAl -scalerBr is_Q; apply: span_scale.
do 2!(rewrite mulr_sumr mulr_suml -sumrB; apply: span_sum => ? _).
by rewrite scalerA -scalerAr -scalerAl -scalerBr; apply/span_scale/span_pair_commutator.
Qed.

Lemma exp_intertwines Y X X' : Y * X = X' * Y -> Y * exp X = exp X' * Y.
Proof.
move=> passes; apply: converges_unique (converges_mul (converges_const Y) (exp_converges X)) _.
apply: converges_ext (converges_mul (exp_converges X') (converges_const Y)) => K.
rewrite mulr_suml mulr_sumr; apply: eq_bigr => k _; rewrite -scalerAl -scalerAr; congr (_ *: _).
elim: (nat_of_ord k) => [|j IH]; first by rewrite !expr0 mul1r mulr1.
by rewrite !exprS -mulrA IH !mulrA passes.
Qed.

(* The terms of the series of exp Q * Y * exp (- Q). *)
Fixpoint nested_commutator Q Y (t : nat) : operator :=
  if t is j.+1 then t%:R^-1 *: (Q * nested_commutator Q Y j - nested_commutator Q Y j * Q) else Y.

Lemma span_conjugate Q m : quadratic g Q -> in_gamma_span (exp Q * (g m * exp (- Q))).
Proof.
move=> quadratic_Q; pose B := g m * - Q * g m; pose f := nested_commutator Q (g m).
have twice X : X * g m * g m = X by rewrite -mulrA gamma_square mulr1.
have series : converges (fun K => \sum_(t < K) f t * g m) (exp Q * exp B).
  apply: (cauchy_product (f := fun t => f t * g m)) => [|t]; first exact: gamma_square.
  rewrite -mulrnAl -scaler_nat [f t.+1]/= scalerKV ?pnatr_eq0 // -/(f t) /B !mulrA twice.
  by rewrite mulrN mulrDl.
rewrite (@exp_intertwines _ _ B) ?twice // mulrA.
apply: span_closed (converges_mul series (converges_const (g m))) _ => K.
rewrite mulr_suml; apply: span_sum => t _; rewrite twice.
by elim: (nat_of_ord t) => [|j IH]; [apply: span_gamma | apply/span_scale/span_commutator].
Qed.

(* ---- Wick's identity ---- *)

Definition wick_identity rho := forall k X,
  2%:R * \tr (rho * (g k * X)) = \sum_l \tr (rho * (g k * g l)) * \tr (rho * (g l * X + X * g l)).

Lemma thermal_wick_identity Q : quadratic g Q -> wick_identity (thermal_state Q).
Proof.
move=> quadratic_Q; have [_] := thermal_state_is_state (quadratic_hermitian quadratic_Q).
pose moved m := g m + exp Q * (g m * exp (- Q)).
have passes m : thermal_state Q * (exp Q * (g m * exp (- Q))) = g m * thermal_state Q.
  by rewrite -scalerAl (mulrA (exp (- Q))) exp_opp_mul mul1r scalerAr.
move: (thermal_state Q) passes => rho passes trace_1.
pose S : 'M[C]_n.*2 := \matrix_(m, l) gamma_coefficient (moved m) l.
pose G : 'M[C]_n.*2 := \matrix_(k, l) \tr (rho * (g k * g l)).
have cyclic m X : \tr (rho * (g m * X + X * g m)) = \sum_l S m l * \tr (rho * (g l * X)).
  transitivity (\tr (rho * (moved m * X))).
    rewrite mulrDl !mulrDr !mxtraceD (mulrA rho (exp Q * _)) passes; congr (_ + _).
    by rewrite mulrA mxtrace_mulC mulmxE mulrA.
  rewrite {1}(span_expansion (span_add (span_gamma m) (span_conjugate m quadratic_Q)) : moved m = _).
  rewrite mulr_suml mulr_sumr raddf_sum; apply: eq_bigr => l _.
  by rewrite -scalerAl -scalerAr /= mxtraceZ mxE.
have /mulmx1C : (2%:R^-1 *: S) *m G = 1%:M.
  rewrite -scalemxAl; apply/matrixP => m j; rewrite [LHS]mxE [X in _ * X]mxE [RHS]mxE.
  under eq_bigr do rewrite [G _ _]mxE.
  by rewrite -cyclic gamma_anticommutator -scalerAr mulr1 mxtraceZ trace_1 mulr1 mulKf ?pnatr_eq0.
rewrite -scalemxAr => /(canRL (scalerKV _)); rewrite pnatr_eq0 => /(_ isT) /matrixP inverse k X.
under eq_bigr do rewrite cyclic mulr_sumr.
rewrite exchange_big /= (eq_bigr (fun j => (G *m S) k j * \tr (rho * (g j * X)))) => [|j _].
  rewrite (bigD1 k) //= big1 => [|j other]; rewrite inverse !mxE ?eqxx ?mulr1 ?addr0 //.
  by rewrite eq_sym (negPf other) mulr0 mul0r.
by rewrite mxE mulr_suml; apply: eq_bigr => l _; rewrite [G _ _]mxE [LHS]mulrA.
Qed.

Lemma gaussian_wick_identity rho : gaussian g rho -> wick_identity rho.
Proof.
case=> Q quadratic_Q to_rho k X.
have mean Y := converges_trace (converges_mul to_rho (converges_const Y)).
apply: tends_unique (tends_scale 2%:R (mean _)) _.
apply: tends_ext (fun K => esym (thermal_wick_identity (quadratic_Q K) k X)) _.
by apply: tends_sum => l _; apply: tends_mul; apply: mean.
Qed.

Lemma gamma_through_product l s : uniq s ->
  g l * gamma_product s - (-1) ^+ size s *: (gamma_product s * g l) =
  if l \in s then (2%:R * (-1) ^+ index l s) *: gamma_product (rem l s) else 0.
Proof.
elim: s => [_|k s IH /= /andP[fresh /IH {}IH]]; first by rewrite big_nil scale1r mulr1 mul1r subrr.
rewrite big_cons mulrA (gamma_exchange l k) mulrBl exprS mulN1r scaleNr -addrA -opprD -!mulrA.
rewrite (scalerAr _ (g k)) -mulrBr IH -scalerAl mul1r inE (eq_sym k).
have [->|_] := eqVneq l k; first by rewrite (negPf fresh) mulr0 subr0.
rewrite mulr0 scale0r sub0r /=; case: ifP => _; last by rewrite mulr0 oppr0.
by rewrite big_cons exprS mulN1r mulrN scaleNr scalerAr.
Qed.

(* The first Majorana pairs with each of the others in turn. *)
Theorem wick_formula rho k s : gaussian g rho -> uniq s -> odd (size s) ->
  \tr (rho * gamma_product (k :: s)) =
  \sum_(l <- s) (-1) ^+ index l s * \tr (rho * (g k * g l)) * \tr (rho * gamma_product (rem l s)).
Proof.
move=> /gaussian_wick_identity identity uniq_s odd_s; apply: (@mulfI _ 2%:R).
  by rewrite pnatr_eq0.
rewrite big_cons identity mulr_sumr [RHS](big_uniq _ uniq_s) [RHS]big_mkcond; apply: eq_bigr => l _.
have := gamma_through_product l uniq_s; rewrite -signr_odd odd_s scaleN1r opprK => ->.
case: ifP => _; last by rewrite mulr0 mxtrace0 mulr0.
by rewrite -scalerAr mxtraceZ mulrCA -!mulrA.
Qed.

(* ---- The covariance matrix ---- *)

Definition covariance rho k l : C := if k == l then 0 else \tr (rho * ('i *: (g k * g l))).

Lemma covariance_real rho k l : dag rho = rho -> covariance rho k l \is Num.real.
Proof.
move=> hermitian; rewrite /covariance; have [_|distinct] := eqVneq k l; first exact: rpred0.
by rewrite CrealE -trace_dag dag_mul pair_hermitian // hermitian mxtrace_mulC.
Qed.

Lemma gamma_combination_anticommutator (a : site -> C) k (V := \sum_l a l *: g l) :
  g k * V + V * g k = (2%:R * a k) *: 1.
Proof.
rewrite mulr_sumr mulr_suml -big_split /=.
under eq_bigr do rewrite -scalerAr -scalerAl -scalerDr gamma_anticommutator.
rewrite (bigD1 k) //= big1 => [|l other]; first by rewrite eqxx mulr1 addr0 scalerA mulrC.
by rewrite eq_sym (negPf other) mulr0 scale0r scaler0.
Qed.

Lemma gamma_combination_square (a : site -> C) (V := \sum_l a l *: g l) :
  V * V = (\sum_l a l ^+ 2) *: 1.
Proof.
apply: (@scalerI _ _ 2%:R); first by rewrite pnatr_eq0.
rewrite [LHS]scaler_nat mulr2n [X in X + _]mulr_suml [X in _ + X]mulr_sumr -big_split.
rewrite scaler_suml scaler_sumr.
apply: eq_bigr => l _ /=; rewrite -scalerAl -scalerAr -scalerDr gamma_combination_anticommutator.
by rewrite !scalerA mulrCA.
Qed.

(* Y has the mean t and the square t, where t is the sum in question. Its variance is t - t^2. *)
Theorem covariance_row_bound rho k : positive_semidefinite rho -> \tr rho = 1 ->
  \sum_l covariance rho k l ^+ 2 <= 1.
Proof.
move=> psd trace_1; have c_real l := covariance_real k l psd.1.
have := gamma_combination_square (covariance rho k).
have := gamma_combination_anticommutator (covariance rho k) k; cbv zeta.
set V := \sum_l _ *: _; set t := \sum_l _ ^+ 2.
rewrite {1}/covariance eqxx mulr0 scale0r => /eqP; rewrite addrC addr_eq0 => /eqP swap V_square.
have : 0 <= t by apply: sumr_ge0 => l _; rewrite -realEsqr.
rewrite le0r => /orP[/eqP ->|t_gt0]; first exact: ler01.
have V_hermitian : dag V = V.
  by rewrite dag_sum; apply: eq_bigr => l _; rewrite dag_scale_real // gamma_hermitian.
pose Y := 'i *: (g k * V); have Y_mean : \tr (rho * Y) = t.
  rewrite /Y /V mulr_sumr scaler_sumr mulr_sumr raddf_sum; apply: eq_bigr => l _ /=.
  rewrite -(scalerAr _ (g k)) scalerA (mulrC 'i) -scalerA -scalerAr mxtraceZ expr2 /covariance.
  by case: ifP; rewrite ?mul0r.
have Y_square : Y * Y = t *: 1.
  rewrite -scalerAl -scalerAr scalerA -expr2 sqrCi scaleN1r -mulrA (mulrA V) swap mulNr mulrN opprK.
  by rewrite !mulrA gamma_square mul1r.
have Y_hermitian : dag Y = Y.
  by rewrite dag_scale dag_mul V_hermitian gamma_hermitian conjCi swap scaleNr scalerN opprK.
have := trace_mul_ge0 psd (psd_dag_mul (Y - t *: 1)).
rewrite dag_sub Y_hermitian (dag_scale_real _ (gtr0_real t_gt0)) dag_one.
move: (Y) Y_mean Y_square => Z Z_mean Z_square.
rewrite mulrBl -scalerAl mul1r (mulrBr Z) Z_square -scalerAr mulr1 -!scalerBr -scalerAr mxtraceZ.
rewrite pmulr_rge0 // !mulrBr -scalerAr mulr1 !raddfB /= mxtraceZ Z_mean trace_1 mulr1.
by rewrite ?subrr ?subr0 ?addr0 subr_ge0.
Qed.
End Wick.
