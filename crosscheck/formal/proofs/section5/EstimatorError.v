(* Lemma 5.2 and Corollary 5.3: the error of the estimator in PartitionFunction.v.

   Cut at the order K, a mean has an error of at most (3/4)^K. Each of the 2n factors of Z_S then
   has a relative error of at most half that. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section5 Cost.
From FermiGibbs Require Import PartitionFunction Limits Exponential Strings Traces SamplingRange.
From FermiGibbs Require Import NodeRatios CostRules CollectedTerms EstimatorCost ThermalMeans.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Numbers.
Variable C : complex_numbers.
Notation rho := (contraction C).
Implicit Types a b u e A B : C.

Lemma fraction_le (p q r s : nat) :
  (0 < q)%N -> (0 < s)%N -> (p * s <= r * q)%N -> p%:R / q%:R <= r%:R / s%:R :> C.
Proof.
by move=> q_gt0 s_gt0; rewrite ler_pdivlMr ?ltr0n // mulrAC ler_pdivrMr ?ltr0n // -!natrM ler_nat.
Qed.

Lemma contractionE : rho = 1 - 4%:R^-1.
Proof. by rewrite /contraction; field; rewrite ?pnatr_eq0. Qed.

Lemma denominator_large b : `|b| <= 4%:R^-1 -> rho <= `|1 + b|.
Proof.
by move=> small; apply: le_trans (lerB_normD _ _); rewrite contractionE normr1 lerB.
Qed.

Lemma factor_large b : b \is Num.real -> `|b| <= 4%:R^-1 -> rho <= 1 + b.
Proof. by move=> real small; rewrite contractionE lerD2l real_lerNnormlW. Qed.

Lemma quotient_small a b : `|a| <= 4%:R^-1 -> `|b| <= 4%:R^-1 -> `|a / (1 + b)| <= 1.
Proof.
move=> small /denominator_large large.
rewrite normf_div ler_pdivrMr ?(lt_le_trans (contraction_gt0 C)) // mul1r (le_trans small) //.
by apply: le_trans large; rewrite ler_peMl ?invr_ge0 ?ler0n ?ler1n.
Qed.

Lemma quotient_error a b B u e : 0 <= e -> `|b| <= 4%:R^-1 -> `|u| <= 1 ->
  `|a - (1 + B) * u| <= e * (4%:R / 11%:R) -> `|b - B| <= e * (4%:R / 11%:R) ->
  `|a / (1 + b) - u| <= e.
Proof.
move=> e_ge0 /denominator_large large u_small a_close b_close.
have positive := lt_le_trans (contraction_gt0 C) large.
have -> : a / (1 + b) - u = (a - (1 + B) * u - (b - B) * u) / (1 + b).
  by field; rewrite -normr_gt0.
rewrite normf_div ler_pdivrMr //; apply: le_trans (ler_normB _ _) _; rewrite normrM.
apply: le_trans (lerD a_close (le_trans (ler_piMr (normr_ge0 _) u_small) b_close)) _.
by rewrite -mulrDr ler_wpM2l // (le_trans _ large) // -mulrDl -natrD fraction_le.
Qed.

Lemma factor_error a A e : 0 <= e -> rho <= a -> rho <= A -> `|a - A| <= e * (4%:R / 11%:R) ->
  within_factor (1 + e / 2%:R) a A.
Proof.
move=> e_ge0 a_large A_large close; have positive := lt_le_trans (contraction_gt0 C).
have one_side x y : rho <= x -> rho <= y -> `|x - y| <= e * (4%:R / 11%:R) -> x <= (1 + e / 2%:R) * y.
  move=> x_large y_large near; rewrite mulrDl mul1r -lerBlDl.
  apply: le_trans (real_ler_normlW _ near) _; first by rewrite rpredB // gtr0_real ?positive.
  rewrite -mulrA ler_wpM2l // ler_pdivlMl ?ltr0n // (le_trans _ y_large) //.
  by rewrite mulrA -natrM fraction_le.
by split; rewrite ?positive ?one_side // distrC.
Qed.

Lemma contraction_cubed k : rho ^+ (3 * lg k) * k%:R <= 1.
Proof.
have ge0 := ltW (contraction_gt0 C).
apply: (@le_trans _ _ (rho ^+ (3 * lg k) * 2%:R ^+ lg k)).
  by rewrite ler_wpM2l ?exprn_ge0 // -natrX ler_nat ltnW ?lg_above.
rewrite exprM -exprMn; apply: exprn_ile1; first by rewrite mulr_ge0 ?ler0n ?exprn_ge0.
by rewrite expr_div_n mulrAC -!natrX -natrM ler_pdivrMr ?ltr0n // mul1r ler_nat.
Qed.
End Numbers.

Section Error.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Hypotheses (beta_ge0 : 0 <= beta) (hot : beta * strength sys <= (10 * degree sys)%:R^-1).
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation given := (run_with sys N beta).
Notation rho := (contraction C).
Notation mean_of := (estimate_mean given).
Implicit Types (S : seq site) (i : site) (O G : string).

Definition good_mean K S O (z : C) :=
  [/\ z \is Num.real, `|z| <= 1 & even_string O -> `|z - real_mean beta S O| <= rho ^+ K].

Definition good_correction K S i O (a : C) :=
  [/\ a \is Num.real, `|a| <= 4%:R^-1
    & even_string O -> `|a - exact_correction beta S i O| <= rho ^+ K * (4%:R / 11%:R)].

Lemma correction_is_good (order : nat -> nat) K S i O :
  let S' := without i S in
  (forall t, (0 < t)%N -> order t = K - t)%N ->
  (forall t G, good_mean (order t) S' G (value (mean_of (order t) S' G))) ->
  good_correction K S i O (value (correction given (fun t => mean_of (order t) S') K S i O)).
Proof.
move=> S' orders good; pose f t G := value (mean_of (order t) S' (multiply (reduce_power G) O)).
have -> : value (correction given (fun t => mean_of (order t) S') K S i O) = series N beta S i K f.
  have known t G := estimate_mean_determined N beta (order t) S' G.
  rewrite (computes_value (correction_computes N beta K S i O known)); apply: eq_bigr => t _.
  under eq_bigr do rewrite -mulrA; under [RHS]eq_bigr do rewrite -mulrA.
  by rewrite -!mulr_sumr (collected_sum _ _ _ _ _ (fun G => value (mean_of _ S' (multiply G O)))).
split=> [||even_O].
- by apply: series_real => // t G; case: (good t (multiply (reduce_power G) O)).
- by apply: series_quarter => // t G; case: (good t (multiply (reduce_power G) O)).
apply: series_error => // t G /andP[/orders <- _] even_G.
have [_ _] := good t (multiply (reduce_power G) O).
by rewrite /real_mean !matrix_multiply matrix_reduce_power; apply; apply: even_multiply.
Qed.

Lemma mean_is_good K S O : good_mean K S O (value (mean_of K S O)).
Proof.
have power_ge0 k := exprn_ge0 k (ltW (contraction_gt0 C)).
elim/ltn_ind: K S O => K IH S O; rewrite estimate_meanE; case sites: (supp O) => [|i rest].
  rewrite -(real_mean_scalar beta_ge0 S sites) /value /=; split=> [||_].
  - by rewrite rpred_div ?Creal_Re // gtr0_real ?Z_S_gt0.
  - exact: real_mean_norm.
  by rewrite subrr normr0.
case: K IH => [_|K IH].
  by split=> [||_]; rewrite /value /= ?real0 ?normr0 ?ler01 // sub0r normrN real_mean_norm.
set A := correction _ _ _ _ _.
have good G : good_correction K.+1 S i G (value (A G)).
  by apply: correction_is_good => [[]|t G'] //; apply/IH/leq_subr.
have known G : determined (A G) := corrections_determined _ _ _ _ _ _ _ _.
rewrite (@computes_value _ _ (value (A O) / (1 + value (A identity_string)))); last first.
  by apply: computes_bind (known _) _; apply: computes_bind (known _) _.
move: (value (A O)) (value (A identity_string)) (good O) (good identity_string) => a b.
case=> a_real a_small a_close [b_real b_small /(_ isT) b_close]; split=> [||even].
- by rewrite rpred_div // rpredD ?real1.
- exact: quotient_small.
apply: quotient_error b_close => //; first exact: real_mean_norm.
by rewrite -real_mean_recursion ?a_close // sites mem_head.
Qed.

Lemma product_is_good K S : uniq S -> (size S)%:R * rho ^+ K <= 1 ->
  within_factor (1 + (size S)%:R * rho ^+ K)
    (dimension sys * value (estimate_product given K S)) (\tr (boltzmann beta S)).
Proof.
have e_ge0 := exprn_ge0 K (ltW (contraction_gt0 C)).
elim: S => [_ _|i S IH /andP[fresh /IH {}IH]].
  rewrite /boltzmann restricted_nil scaler0 exp_zero mxtrace1 mul0r addr0 mulr1.
  by split; rewrite ?mul1r ?ltr0n.
rewrite [size _]/= mulrSr mulrDl mul1r => few.
have {}few : (size S)%:R * rho ^+ K <= 1 by apply: le_trans few; rewrite lerDl.
have rest : without i (i :: S) = S.
  by rewrite /= eqxx /=; apply/all_filterP/allP => k k_in; apply: contraNneq fresh => <-.
have := @correction_is_good (fun t => K - t)%N K (i :: S) i identity_string.
case=> [//|t G|]; first exact: mean_is_good.
rewrite rest; set a := value _ => a_real a_small /(_ isT) a_close.
rewrite (@computes_value _ _ ((1 + a) * value (estimate_product given K S))); last first.
  apply: computes_bind (corrections_determined _ _ _ _ _ _ _ _) _.
  exact: computes_bind (estimate_product_determined _ _ _ _) _.
have ratio := partition_ratio beta_ge0 (i :: S) i; rewrite rest in ratio.
rewrite mulrCA -[\tr _](divfK (lt0r_neq0 (Z_S_gt0 beta_ge0 S))) -ratio.
apply: within_factor_weaken (within_factor_mul (factor_error e_ge0 _ _ _) (IH few)).
- move: ((size S)%:R * _) few => x x_le1; move: (rho ^+ K) (e_ge0) => e ge0; rewrite -subr_ge0.
  have -> : 1 + (x + e) - (1 + e / 2%:R) * (1 + x) = e / 2%:R * (1 - x) by field; rewrite ?pnatr_eq0.
  by rewrite mulr_ge0 ?divr_ge0 ?ler0n ?subr_ge0.
- exact: factor_large.
- apply: factor_large; last exact: exact_correction_quarter.
  by rewrite -(rpredDl _ (real1 _)) ratio gtr0_real // divr_gt0 ?Z_S_gt0.
by rewrite opprD addrACA subrr add0r.
Qed.
End Error.

Section Statements.
Variables (C : complex_numbers) (sys : system C).
Notation n := (modes sys).
Notation d := (degree sys).

Theorem partition_estimate : partition_estimate_statement sys.
Proof.
move=> beta S beta_ge0 hot distinct N p p_gt0; split; last exact: estimate_partition_cost.
set K := (3 * lg (n.*2 * p))%N; exists (value (estimate_product (run_with sys N beta) K S)).
  exact: estimate_product_determined.
have small : (size S)%:R * contraction C ^+ K <= p%:R^-1.
  rewrite -div1r ler_pdivlMr ?ltr0n // mulrAC mulrC -natrM.
  apply: le_trans (contraction_cubed C (n.*2 * p)).
  rewrite ler_wpM2l ?exprn_ge0 ?(ltW (contraction_gt0 C)) // ler_nat leq_mul //.
  by rewrite -(card_uniqP distinct) (leq_trans (max_card _)) ?card_ord.
apply: within_factor_weaken (product_is_good N beta_ge0 hot distinct _); first by rewrite lerD2l.
by rewrite (le_trans small) // invf_le1 ?ler1n ?ltr0n.
Qed.

Lemma whole_estimable beta : 0 <= beta -> beta * strength sys <= (10 * d)%:R^-1 ->
  estimable beta (enum (site_of sys)) (partition_function sys beta).
Proof.
move=> beta_ge0 hot; rewrite /partition_function -restricted_all.
exact: partition_estimate (enum_uniq _).
Qed.

(* The first five terms of the series give e >= 65/24, which is just enough. *)
Lemma euler_product_large : 10%:R <= euler C * (euler C + 1).
Proof.
have large : 65%:R / 24%:R <= euler C.
  have := tends_le_eventually (K1 := 5%N) (tends_const (65%:R / 24%:R)) (@euler_series_tends C).
  apply=> K /subnKC <-.
  rewrite big_split_ord /=; apply: ler_wpDr; first by apply: sumr_ge0 => k _; rewrite invr_ge0 ler0n.
  rewrite !big_ord_recr big_ord0 /= -[0`!]/1%N -[1`!]/1%N -[2`!]/2%N -[3`!]/6%N -[4`!]/24%N.
  by rewrite le_eqVlt; apply/predU1P; left; field; rewrite ?pnatr_eq0.
have ge0 : 0 <= 65%:R / 24%:R :> C by rewrite divr_ge0 ?ler0n.
apply: le_trans (ler_pM ge0 (addr_ge0 ge0 ler01) large (lerD large (lexx 1))); rewrite -subr_ge0.
have -> : 65%:R / 24%:R * (65%:R / 24%:R + 1) - 10%:R = (5%:R / 24%:R) ^+ 2 :> C.
  by field; rewrite ?pnatr_eq0.
by rewrite exprn_ge0 ?divr_ge0 ?ler0n.
Qed.

Theorem lemma_5_2 : lemma_5_2_statement sys.
Proof.
move=> beta e beta_ge0 /ltW in_range; apply: whole_estimable beta_ge0 (le_trans in_range _).
have d_gt0 := degree_at_least_1 sys.
have positive : 0 < (10 * d)%:R :> C by rewrite ltr0n muln_gt0.
suff large : (10 * d)%:R <= e * (e + 1) * (1 + e * (d%:R - 1)) * d%:R.
  by rewrite lef_pV2 // posrE (lt_le_trans positive).
rewrite natrM ler_wpM2r ?ler0n // -[10%:R]mulr1.
apply: ler_pM (ler0n _ _) ler01 euler_product_large _.
by rewrite lerDl mulr_ge0 ?subr_ge0 ?ler1n // (le_trans ler01 (euler_at_least_1 C)).
Qed.

Theorem corollary_5_3_estimate : corollary_5_3_estimate_statement sys.
Proof.
move=> beta [beta_ge0 in_range].
suff hot : beta * strength sys <= (10 * d)%:R^-1.
  by split=> [|S]; [apply: whole_estimable | apply: partition_estimate].
apply: le_trans in_range _; have := locality_at_least_2 sys; have := degree_at_least_1 sys.
by move: (locality sys) (d) => R k *; rewrite lef_pV2 ?posrE ?ltr0n ?ler_nat; nia.
Qed.
End Statements.
