(* Lemma 3.1 gives a contracting recursion for thermal means, when beta L d <= 1/10.

   exp(-beta H^S) is exp(-beta H^(S - i)) times M at 2 beta, whose order t has a mass of at most
   5^-t. The names are those at the top of PartitionFunction.v. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems PartitionFunction.
From FermiGibbs Require Import Limits Exponential Positivity Strings Traces Taylor SiteRemoval.
From FermiGibbs Require Import NodeRatios.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Between.
Variables (C : complex_numbers) (D : nat) (W P : 'M[C]_D.+1).

Definition between (X : 'M[C]_D.+1) : C := 'Re (\tr (P * X * W)) / \tr P.

Lemma between_sum I (r : seq I) X : between (\sum_(j <- r) X j) = \sum_(j <- r) between (X j).
Proof.
by rewrite /between mulr_sumr mulr_suml [\tr (\sum_(j <- r) _)]raddf_sum raddf_sum mulr_suml.
Qed.

Lemma between_scale (a b : C) X : a * b \is Num.real ->
  between (a *: (b *: X)) = a * b * ('Re (\tr (P * (X * W))) / \tr P).
Proof. by move=> real; rewrite /between scalerA -scalerAr -scalerAl mxtraceZ ReMl // !mulrA. Qed.

Lemma between_tends X Q u : P * X = Q -> 0 < \tr Q -> converges u (X - 1) ->
  tends (fun J => between (u J))
        (\tr Q / \tr P * ('Re (\tr (Q * W)) / \tr Q) - 'Re (\tr (P * W)) / \tr P).
Proof.
move=> product /lt0r_neq0 nonzero /(converges_mul (converges_const P)) /converges_mul.
move/(_ _ _ (converges_const W))/converges_trace => traces.
apply: (tends_dominated (K1 := 0%N) (normr_ge0 (\tr P)^-1) traces) => J _.
rewrite (mulrC (\tr Q / _)) (mulrA (_ / \tr Q)) divfK // -!mulrBl normrM mulrC ler_wpM2l //.
have -> : \tr (P * (X - 1) * W) = \tr (Q * W) - \tr (P * W).
  by rewrite mulrBr product mulr1 mulrBl raddfB.
move: (\tr (Q * W)) (\tr (P * W)) (\tr (P * u J * W)) => a b c; rewrite -!raddfB.
exact: (leif_normC_Re_Creal _).1.
Qed.
End Between.

Section ThermalMeans.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Hypothesis beta_ge0 : 0 <= beta.
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation taylor := (taylor_terms (run_with sys N beta)).
Notation Z S := (\tr (boltzmann beta S)).
Implicit Types (S : seq site) (i : site) (O G : string).

Lemma Z_S_gt0 S : 0 < Z S.
Proof. exact/trace_exp_gt0/exponent_hermitian. Qed.

Definition real_mean S O : C := 'Re (\tr (boltzmann beta S * matrix_of O)) / Z S.

Lemma real_mean_norm S O : `|real_mean S O| <= 1.
Proof.
rewrite normf_div (gtr0_norm (Z_S_gt0 S)) ler_pdivrMr ?Z_S_gt0 //.
apply: le_trans (leif_normC_Re_Creal _).1 _.
exact: trace_mul_bound (psd_exp (exponent_hermitian S beta_ge0)) (string_norm_at_most_1 O).
Qed.

Lemma matrix_reduce_power O : matrix_of (reduce_power O) = matrix_of O.
Proof. by rewrite /matrix_of /= expr_mod // !i_power_add2 opprK. Qed.

Lemma real_mean_scalar S O :
  supp O = [::] -> real_mean S O = nth 0 [:: 1; 0; -1; 0] (power O %% 4).
Proof.
move=> empty; rewrite /real_mean -matrix_reduce_power /matrix_of /= empty big_nil -scalerAr mulr1.
rewrite mxtraceZ ReMr ?gtr0_real ?Z_S_gt0 // mulfK ?lt0r_neq0 ?Z_S_gt0 //.
have Re_1 : 'Re 1 = 1 :> C by apply/Creal_ReP/real1.
have := ltn_pmod (power O) (ltn0Sn 3); case: (_ %% 4)%N => [|[|[|[|]]]] // _.
- by rewrite expr1 Re_i.
- by rewrite i_power_add2 raddfN /= Re_1.
by rewrite i_power_add2 expr1 raddfN /= Re_i oppr0.
Qed.

Lemma real_mean_outside S i O : even_string O -> i \in supp O -> real_mean (without i S) O = 0.
Proof.
move=> even on_O; rewrite /real_mean (trace_times_string _ _ on_O) ?raddf0 ?mul0r //.
- exact: even_string_uniq.
- exact: even_string_size.
by apply: even_on_exp_restricted; rewrite mem_without eqxx.
Qed.

(* The sum of (2 beta)^t c f(t, Gamma) over the orders from 1 to J. *)
Definition series S i J (f : nat -> string -> C) : C :=
  \sum_(t <- iota 1 J) \sum_(x <- taylor S i t) (2%:R * beta) ^+ t * x.1 * f t x.2.

Lemma series_sub S i J f g :
  series S i J f - series S i J g = series S i J (fun t G => f t G - g t G).
Proof.
rewrite -sumrB; apply: eq_bigr => t _; rewrite -sumrB.
by apply: eq_bigr => x _; rewrite mulrBr.
Qed.

Lemma series_real S i J f : (forall t G, f t G \is Num.real) -> series S i J f \is Num.real.
Proof.
move=> real; apply: rpred_sum => t _; rewrite big_seq; apply: rpred_sum => x x_in.
by rewrite rpredM // ger0_real // mulr_ge0 ?(taylor_coefficient_ge0 x_in) ?exprn_ge0 ?mulr_ge0 ?ler0n.
Qed.

Lemma series_pad S i K J f :
  (K <= J)%N -> series S i K f = series S i J (fun t G => if (t <= K)%N then f t G else 0).
Proof.
move/subnKC <-; rewrite /series iotaD big_cat /= [X in _ + X]big1_seq ?addr0.
  by apply: eq_big_seq => t; rewrite mem_iota add1n ltnS => /andP[_ ->].
move=> t; rewrite mem_iota add1n ltnNge => /and3P[_ /negPf -> _].
by apply: big1 => x _; rewrite mulr0.
Qed.

Lemma boltzmann_times_M S i : boltzmann beta (without i S) * M (2%:R * beta) S i = boltzmann beta S.
Proof.
rewrite /M /boltzmann (mulrC 2%:R) mulfK ?pnatr_eq0 //; move: (exp (- beta *: restricted S)) => X.
by rewrite mulrA scaleNr exp_opp_mul mul1r.
Qed.

(* A(O) *)
Definition exact_correction S i O : C :=
  Z S / Z (without i S) * real_mean S O - real_mean (without i S) O.

Lemma series_tends S i O :
  tends (fun J => series S i J (fun _ G => real_mean (without i S) (multiply G O)))
        (exact_correction S i O).
Proof.
have := between_tends (matrix_of O) (boltzmann_times_M S i) (Z_S_gt0 S)
  (taylor_tail_converges N beta S i (2%:R * beta)).
apply: tends_ext => J; rewrite between_sum; apply: eq_bigr => t _.
rewrite scaler_sumr between_sum; apply: eq_big_seq => x /taylor_coefficient_ge0 x_ge0.
rewrite /real_mean matrix_multiply; apply: between_scale.
by rewrite ger0_real // mulr_ge0 ?exprn_ge0 ?mulr_ge0 ?ler0n.
Qed.

Lemma partition_ratio S i : 1 + exact_correction S i identity_string = Z S / Z (without i S).
Proof. by rewrite /exact_correction !real_mean_scalar //= mulr1 addrC subrK. Qed.

Lemma real_mean_recursion S i O : even_string O -> i \in supp O ->
  exact_correction S i O = (1 + exact_correction S i identity_string) * real_mean S O.
Proof. by move=> even on_O; rewrite partition_ratio /exact_correction real_mean_outside ?subr0. Qed.

Hypothesis hot : beta * strength sys <= (10 * degree sys)%:R^-1.

Lemma series_norm (b K : C) S i J f : 0 <= b -> 1 < K ->
  (forall t G, (0 < t)%N -> even_string G -> `|f t G| <= b * (5%:R / K) ^+ t) ->
  `|series S i J f| <= b / (K - 1).
Proof.
move=> b_ge0 K_gt1 small; apply: le_trans (ler_wpM2l b_ge0 (geometric_tail_le J K_gt1)).
rewrite mulr_sumr; apply: le_trans (ler_norm_sum _ _ _) _; rewrite big_seq [X in _ <= X]big_seq.
apply: ler_sum => t; rewrite mem_iota => /andP[t_gt0 _].
have double_ge0 : 0 <= 2%:R * beta by rewrite mulr_ge0 ?ler0n.
apply: (@le_trans _ _ ((2%:R * beta) ^+ t * taylor_mass N beta S i t * (b * (5%:R / K) ^+ t))).
  rewrite mulr_sumr mulr_suml; apply: le_trans (ler_norm_sum _ _ _) _.
  rewrite big_seq [X in _ <= X]big_seq; apply: ler_sum => x /taylor_term_facts[x_ge0 even _ _ _].
  have weight_ge0 := mulr_ge0 (exprn_ge0 t double_ge0) x_ge0.
  by rewrite normrM (ger0_norm weight_ge0) ler_wpM2l ?small.
rewrite mulrCA ler_wpM2l // -[X in _ <= X ^+ t](@mulKf _ 5%:R) ?pnatr_eq0 // [X in _ <= X]exprMn.
rewrite ler_wpM2r ?exprn_ge0 ?divr_ge0 ?ler0n ?(ltW (lt_trans ltr01 K_gt1)) //.
apply: scaled_taylor_mass_le double_ge0 _; move: hot; rewrite natrM => /temperature_bound.
by rewrite (natrM _ 2 5) invfM ler_pdivlMl ?ltr0n // !mulrA.
Qed.

Lemma series_quarter S i J f : (forall t G, `|f t G| <= 1) -> `|series S i J f| <= 4%:R^-1.
Proof.
move=> small; have -> : 4%:R^-1 = 1 / (5%:R - 1) :> C by rewrite (mulrSr 1 4) addrK div1r.
by apply: series_norm; rewrite ?ler01 ?ltr1n // => t G _ _; rewrite mulfV ?pnatr_eq0 // expr1n mulr1.
Qed.

Lemma exact_correction_quarter S i O : `|exact_correction S i O| <= 4%:R^-1.
Proof.
apply: tends_at_most (tends_norm (series_tends S i O)) _ => J.
by apply: series_quarter => _ G; apply: real_mean_norm.
Qed.

Definition contraction : C := 3%:R / 4%:R.

Lemma contraction_gt0 : 0 < contraction.
Proof. by rewrite divr_gt0 ?ltr0n. Qed.

(* An order past K is estimated by 0, with an error of at most 1. *)
Lemma series_error S i O K f :
  (forall t G, (0 < t <= K)%N -> even_string G ->
     `|f t G - real_mean (without i S) (multiply G O)| <= contraction ^+ (K - t)) ->
  `|series S i K f - exact_correction S i O| <= contraction ^+ K * (4%:R / 11%:R).
Proof.
move=> close; have ge0 := ltW contraction_gt0.
have := tends_norm (tends_sub (tends_const (series S i K f)) (series_tends S i O)).
move/(tends_le_eventually (K1 := K)); apply; first exact: tends_const.
move=> J /(series_pad S i f) ->; rewrite series_sub.
have -> : 4%:R / 11%:R = (5%:R * contraction - 1)^-1.
  by rewrite -invf_div /contraction; congr _^-1; field; rewrite ?pnatr_eq0.
apply: series_norm => [||t G t_gt0 even]; first exact: exprn_ge0.
  by rewrite mulrA -natrM ltr_pdivlMr ?ltr0n // mul1r ltr_nat.
apply: (@le_trans _ _ (contraction ^+ (K - t))).
  case: leqP => [low|/ltnW /eqP ->]; first by rewrite close ?t_gt0.
  by rewrite sub0r normrN real_mean_norm.
rewrite invfM mulVKf ?pnatr_eq0 // exprVn ler_pdivlMr ?exprn_gt0 ?contraction_gt0 // -exprD.
apply: ler_wiXn2l => //; last by rewrite addnC -leq_subLR.
by rewrite ler_pdivrMr ?ltr0n // mul1r ler_nat.
Qed.
End ThermalMeans.
