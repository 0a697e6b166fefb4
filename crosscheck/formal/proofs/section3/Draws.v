(* Lemma 3.2, about the law [mu].

   A term c Gamma of order t has the probability c (NR)^t and the scale (NR)^-t, so the mean of the
   draws is the series of Lemma 3.1. That lemma, with C = 2NR, leaves the identity a probability
   that is not negative. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section2And3.
From FermiGibbs Require Import Limits Exponential Strings Taylor.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Series.
Variable C : complex_numbers.

Lemma sum_of_halves J : \sum_(t <- iota 1 J) 2%:R ^- t = 1 - 2%:R ^- J :> C.
Proof.
elim: J => [|J IH]; first by rewrite big_nil invr1 subrr.
rewrite -{1}[J.+1]addn1 iotaD big_cat big_seq1 IH add1n /= exprSr invfM.
by rewrite {1}[2%:R ^- J]splitr opprD addrA subrK.
Qed.

(* From t = 2x on, each term is at most half the one before. *)
Lemma exponential_sums_bounded (x : C) :
  0 <= x -> exists bound, forall J, \sum_(t <- iota 0 J) x ^+ t / t`!%:R <= bound.
Proof.
move=> x_ge0; pose f t := x ^+ t / t`!%:R.
have f_ge0 t : 0 <= f t by rewrite divr_ge0 ?exprn_ge0 ?ler0n.
have [k large] := archimedean (mulr_ge0 x_ge0 (ler0n _ 2)).
pose with_tail J := \sum_(t <- iota 0 J) f t + f J * 2%:R.
exists (with_tail k) => J; apply: (@le_trans _ _ (with_tail (J + k)%N)).
  by rewrite /with_tail iotaD big_cat -addrA lerDl addr_ge0 ?sumr_ge0 // mulr_ge0 ?ler0n.
elim: J => // J; apply: le_trans; rewrite addSn /with_tail.
rewrite -{1}[(J + k).+1]addn1 iotaD big_cat big_seq1 add0n /= -addrA lerD2l.
rewrite [X in _ <= X]mulr_natr [X in _ <= X]mulr2n lerD2l.
rewrite {1}/f factS mulnC natrM invfM exprSr mulrACA -/(f _) -(mulrA (f _)) ler_piMr //.
rewrite mulrAC ler_pdivrMr ?ltr0n // mul1r (le_trans large) // ler_nat.
by rewrite leqW ?leq_addl.
Qed.
End Series.

Section ValidDraws.
Variables (C : complex_numbers) (sys : system C).

(* What every outcome of mu satisfies, at any temperature. *)
Definition valid_draw (S : seq (site_of sys)) (i : site_of sys) (x : draw (modes sys).*2) :=
  (0 < x.1)%N /\ forall s, x.2 = Some s ->
  [/\ even_string s, inside S (supp s), (size (supp s) <= locality sys * x.1)%N
    & x.1 = 1%N -> i \in supp s].

Lemma valid_draw_adjoint S i x : valid_draw S i x -> valid_draw S i (draw_adjoint x).
Proof.
case: x => t [s|] [t_gt0 valid]; split=> //= _ [<-].
by rewrite /adjoint; case: ifP => _; apply: (valid s).
Qed.
End ValidDraws.

Section Draws.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Notation site := (site_of sys).
Notation draw := (draw (modes sys).*2).
Notation R := (locality sys).
Notation given := (run_with sys N beta).
Implicit Types (S : seq site) (i : site).

Lemma totalE (T : Type) (law : seq (C * T)) : total_mass given law = \sum_(x <- law) x.1.
Proof. by elim: law => [|x law IH]; rewrite ?big_nil // big_cons -IH. Qed.

Lemma half_toE t : half_to given t = 2%:R ^- t.
Proof. exact: mul1r. Qed.

Lemma scaleE (x : draw) : scale given x = (N * R%:R) ^- x.1.
Proof. exact: mul1r. Qed.

Lemma draw_scale_ge0 (x : draw) : 0 <= N -> 0 <= scale given x.
Proof. by move=> N_ge0; rewrite scaleE invr_ge0 exprn_ge0 ?mulr_ge0 ?ler0n. Qed.

Lemma order_lawE S i t : order_law given S i t =
  (2%:R ^- t - (beta * N * R%:R) ^+ t * taylor_mass N beta S i t, (t, None)) ::
  [seq (x.1 * (beta * N * R%:R) ^+ t, (t, Some x.2)) | x <- taylor_terms given S i t].
Proof. by rewrite /order_law half_toE totalE big_map /= -mulr_suml mulrC. Qed.

Lemma sum_over_mu (V : zmodType) J S i (f : C * draw -> V) :
  \sum_(x <- mu given J S i) f x = \sum_(t <- iota 1 J) \sum_(x <- order_law given S i t) f x.
Proof. by rewrite big_flatten big_map. Qed.

(* ---- At any temperature ---- *)

Lemma mu_valid J S i x : x \in mu given J S i -> valid_draw S i x.2.
Proof.
case/flatten_mapP => t; rewrite mem_iota order_lawE inE => /andP[t_gt0 _].
case/orP => [/eqP -> //|/mapP[y y_in ->]]; split=> //= _ [<-].
have [_ ? ? ? _] := taylor_term_facts y_in; split=> // first_order.
by move: y_in; rewrite first_order; apply: first_order_has_site.
Qed.

Lemma mu_total J S i : \sum_(x <- mu given J S i) x.1 = 1 - 2%:R ^- J.
Proof.
rewrite sum_over_mu -sum_of_halves; apply: eq_bigr => t _.
by rewrite order_lawE big_cons big_map /= -mulr_suml mulrC subrK.
Qed.

Lemma chance_times_scale (c : C) t s :
  N != 0 -> c * (beta * N * R%:R) ^+ t * scale given (t, s) = beta ^+ t * c.
Proof.
move=> N_neq0; rewrite scaleE -(mulrA beta) exprMn mulrA mulfK 1?mulrC //.
by rewrite expf_neq0 // mulf_neq0 // pnatr_eq0 -lt0n ltnW ?locality_at_least_2.
Qed.

Lemma mu_string_mean J S i : N != 0 ->
  \sum_(x <- mu given J S i) (x.1 * scale given x.2) *: matrix_opt x.2.2 =
  \sum_(t <- iota 1 J) beta ^+ t *: taylor_matrix N beta S i t.
Proof.
move=> N_neq0; rewrite sum_over_mu; apply: eq_bigr => t _.
rewrite order_lawE big_cons scaler0 add0r big_map scaler_sumr; apply: eq_bigr => x _.
by rewrite chance_times_scale // [RHS]scalerA.
Qed.

Lemma mu_mean J S i : N != 0 ->
  \sum_(x <- mu given J S i) x.1 *: drawn given x.2 =
  (1 - 2%:R ^- J) *: 1 + \sum_(t <- iota 1 J) beta ^+ t *: taylor_matrix N beta S i t.
Proof.
move=> N_neq0; rewrite -mu_string_mean // -(mu_total J S i) scaler_suml -big_split.
by apply: eq_bigr => x _; rewrite scalerDr scalerA.
Qed.

Lemma mu_total_tends S i : tends (fun J => \sum_(x <- mu given J S i) x.1) 1.
Proof.
move=> eps /(halving_gets_small ler01)[J0 small]; exists J0 => J /small.
by rewrite mu_total addrAC subrr sub0r normrN mul1r ger0_norm // invr_ge0 exprn_ge0 ?ler0n.
Qed.

Lemma mu_mean_converges S i : N != 0 ->
  converges (fun J => \sum_(x <- mu given J S i) x.1 *: drawn given x.2) (M beta S i).
Proof.
move=> N_neq0; rewrite -[M _ _ _](addrNK 1) addrC -[X in X + _]scale1r.
have := converges_add (converges_scale_by (mu_total_tends S i) (converges_const 1))
                      (taylor_tail_converges N beta S i beta).
by apply: converges_ext => J; rewrite mu_mean // mu_total.
Qed.

(* The identity is left out: when NR <= 1/2, the sum of its 2^-t (NR)^-t can diverge. *)
Lemma mu_scale_sum J S i : N != 0 ->
  \sum_(x <- mu given J S i | x.2.2 != None) x.1 * scale given x.2 =
  \sum_(t <- iota 1 J) beta ^+ t * taylor_mass N beta S i t.
Proof.
move=> N_neq0; rewrite big_mkcond sum_over_mu; apply: eq_bigr => t _.
rewrite order_lawE big_cons add0r big_map mulr_sumr; apply: eq_bigr => x _.
exact: chance_times_scale.
Qed.

Lemma mu_scale_bounded : 0 < N -> 0 <= beta -> exists2 bound, 0 <= bound & forall J S i,
  \sum_(x <- mu given J S i | x.2.2 != None) x.1 * scale given x.2 <= bound.
Proof.
move=> /lt0r_neq0 N_neq0 beta_ge0.
have [bound above] :=
  exponential_sums_bounded (mulr_ge0 beta_ge0 (coefficient_sum_ge0 (sys := sys) xpredT)).
exists bound => [|J S i]; first by have := above 0%N; rewrite big_nil.
apply: le_trans (above J.+1); rewrite mu_scale_sum // big_cons ler_wpDl ?divr1 ?ler01 //.
apply: ler_sum => t _; rewrite exprMn -mulrA ler_wpM2l ?exprn_ge0 //.
exact: taylor_mass_le_factorial.
Qed.

(* ---- At an admissible temperature ---- *)

Hypothesis hot : admissible sys N beta.

Lemma admissible_rate : beta * N * R%:R * strength sys * (degree sys)%:R <= 2%:R^-1.
Proof.
have [N_gt0 _] := hot; rewrite natrM mulrA => /temperature_bound.
have R_gt0 : 0 < R%:R :> C by rewrite ltr0n ltnW ?locality_at_least_2.
rewrite -(mulrA 2%:R) invfM ler_pdivlMr ?mulr_gt0 //.
by congr (_ <= _); ring.
Qed.

Lemma mu_ge0 J S i x : x \in mu given J S i -> 0 <= x.1.
Proof.
have [/ltW N_ge0 beta_ge0 _] := hot.
have rate_ge0 : 0 <= beta * N * R%:R by rewrite !mulr_ge0 ?ler0n.
case/flatten_mapP => t _; rewrite order_lawE inE => /orP[/eqP ->|/mapP[y y_in ->]].
  by rewrite subr_ge0 -exprVn scaled_taylor_mass_le ?admissible_rate.
by rewrite mulr_ge0 ?exprn_ge0 ?(taylor_coefficient_ge0 y_in).
Qed.

Lemma drawn_adjoint S i x :
  valid_draw S i x -> drawn given (draw_adjoint x) = dag (drawn given x).
Proof.
have [/ltW N_ge0 _ _] := hot; case=> _ valid.
rewrite /drawn dag_add dag_one dag_scale geC0_conj ?draw_scale_ge0 //; congr (_ + _ *: _).
rewrite /=; case: x.2 valid => [s /(_ s erefl)[even _ _ _]|_]; last by rewrite dag_zero.
exact/matrix_adjoint/even_string_uniq.
Qed.

Lemma mu_adjoint_mean J S i :
  \sum_(x <- mu given J S i) x.1 *: drawn given (draw_adjoint x.2) =
  dag (\sum_(x <- mu given J S i) x.1 *: drawn given x.2).
Proof.
rewrite dag_sum; apply: eq_big_seq => x x_in.
by rewrite dag_scale geC0_conj ?(mu_ge0 x_in) // (drawn_adjoint (mu_valid x_in)).
Qed.
End Draws.

Section Lemma_3_2.
Variables (C : complex_numbers) (sys : system C).

Theorem lemma_3_2 : lemma_3_2_statement sys.
Proof.
move=> N beta S i hot _ /=; have [/lt0r_neq0 N_neq0 _ _] := hot; split.
- by move=> J x; apply: mu_ge0.
- by move=> J; apply: mu_total.
- by move=> J p t s /mu_valid[_ /(_ s erefl)[]]; rewrite mulnC.
- exact: mu_mean_converges.
- apply: converges_ext (converges_dag (mu_mean_converges beta S i N_neq0)) => J.
  by rewrite mu_adjoint_mean.
Qed.
End Lemma_3_2.
