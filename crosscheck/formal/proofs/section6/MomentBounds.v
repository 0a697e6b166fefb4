(* Moments and tails of sums of independent couplings: of a sum of matrices, of linear forms, and
   of the sum of squares.

   Each bound is an induction on the power, with any monomial standing in front. *)
From mathcomp Require Import all_ssreflect all_algebra zify ring.
From FermiGibbs Require Import Compatibility Numbers Chance Limits Positivity PolynomialMeans.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section MomentBounds.
Variables (C : complex_numbers) (index : finType) (m : nat -> C).
Hypothesis light_tails : subgaussian m.
Implicit Types (e : index -> nat) (J : index -> C) (A B : index).

Definition powers e J : C := \prod_A J A ^+ e A.
Definition joint_moment e : C := \prod_A m (e A).
Definition raise A e B := ((B == A) + e B)%N.
Definition lower A e B := (e B - (B == A))%N.

Lemma powers_raise A e J : powers (raise A e) J = J A * powers e J.
Proof.
rewrite /powers (bigD1 A) // [in RHS](bigD1 A) //= /raise eqxx exprS mulrA; congr (_ * _).
by apply: eq_bigr => B /negPf ->.
Qed.

Lemma powers0 J : powers (fun=> 0%N) J = 1.
Proof. exact: big1. Qed.

Lemma joint_moment0 : joint_moment (fun=> 0%N) = 1.
Proof. by apply: big1 => A _; case: light_tails. Qed.

Lemma joint_moment_ge0 e : 0 <= joint_moment e.
Proof. by apply: prodr_ge0 => A _; apply: moment_ge0. Qed.

Lemma within_powers e : mean_within m (powers e) (joint_moment e).
Proof.
by exists (joint_moment e); [apply: mean_of_monomial | rewrite ger0_norm ?joint_moment_ge0].
Qed.

Lemma joint_moment_raise A e : joint_moment (raise A e) <= (e A)%:R * joint_moment (lower A e).
Proof.
rewrite /joint_moment (bigD1 A) // [X in _ <= _ * X](bigD1 A) //= /raise /lower eqxx subn1 mulrA.
rewrite [X in _ <= _ * X](eq_bigr (fun B => m ((B == A) + e B)%N)) => [|B /negPf ->]; last first.
  by rewrite subn0.
by rewrite ler_wpM2r ?moment_step // prodr_ge0 // => B _; apply: moment_ge0.
Qed.

(* ---- Sums with weights ---- *)

Section Weights.
Variable b : index -> C.
Hypothesis b_ge0 : forall A, 0 <= b A.

(* The mean of J^e (sum of b_A J_A)^k. *)
Fixpoint mixed_moment k e : C :=
  if k is j.+1 then \sum_A b A * mixed_moment j (raise A e) else joint_moment e.

Lemma mixed_moment_ext k e e' : e =1 e' -> mixed_moment k e = mixed_moment k e'.
Proof.
elim: k e e' => [|k IH] e e' same /=; apply: eq_bigr => A _; first by rewrite same.
by congr (_ * _); apply: IH => B; rewrite /raise same.
Qed.

(* For Gaussians this is an equality: integration by parts. *)
Lemma mixed_moment_raise k A e : mixed_moment k (raise A e) <=
  (e A)%:R * mixed_moment k (lower A e) + k%:R * b A * mixed_moment k.-1 e.
Proof.
elim: k e => [|k IH] e; first by rewrite !mul0r addr0; apply: joint_moment_raise.
have one B : mixed_moment k (raise B (raise A e)) <=
    (e A)%:R * mixed_moment k (raise B (lower A e)) +
    ((A == B)%:R * mixed_moment k e + k%:R * b A * mixed_moment k.-1 (raise B e)).
  rewrite (@mixed_moment_ext _ _ (raise A (raise B e))) => [|B']; last exact: addnCA.
  apply: le_trans (IH _) _; rewrite addrA lerD2r {1}/raise addnC natrD mulrDl.
  apply: lerD; [case count: (e A) => [|j] | case: eqP => [<-|_]]; rewrite ?mul0r //.
    rewrite (@mixed_moment_ext _ _ (raise B (lower A e))) // => B'; rewrite /raise /lower addnBA //.
    by case: eqP => // ->; rewrite count.
  by rewrite (@mixed_moment_ext _ _ e) // => B'; rewrite /raise /lower addKn.
apply: le_trans (ler_sum _ (fun B _ => ler_wpM2l (b_ge0 B) (one B))) _.
under eq_bigr do rewrite !mulrDr (mulrCA _ (e A)%:R) (mulrCA _ (k%:R * _)).
rewrite !big_split /= -!mulr_sumr lerD2l (bigD1 A) //= big1 => [|B]; last first.
  by rewrite eq_sym => /negPf ->; rewrite mul0r mulr0.
rewrite eqxx mul1r addr0 -[k.+1]add1n natrD !mulrDl mul1r lerD2l.
by case: (k) => [|j]; rewrite ?mul0r.
Qed.

Lemma mixed_moment_even k : mixed_moment (2 * k) (fun=> 0%N) <= ((2 * k)%:R * \sum_A b A ^+ 2) ^+ k.
Proof.
have total_ge0 : 0 <= \sum_A b A ^+ 2 by apply: sumr_ge0 => A _; apply: exprn_ge0.
elim: k => [|k IH]; first by rewrite /= joint_moment0.
apply: (@le_trans _ _ ((2 * k).+1%:R * (\sum_A b A ^+ 2) * mixed_moment (2 * k) (fun=> 0%N))).
  rewrite mulnS mulr_sumr mulr_suml; apply: ler_sum => A _.
  apply: le_trans (ler_wpM2l (b_ge0 A) (mixed_moment_raise (2 * k).+1 A _)) _.
  by rewrite mul0r add0r mulrA (mulrCA (b A)).
apply: le_trans (ler_wpM2l _ IH) _; first by rewrite mulr_ge0 ?ler0n.
rewrite exprS ler_pM ?exprn_ge0 ?lerXn2r ?nnegrE ?mulr_ge0 ?ler0n // ler_wpM2r // ler_nat; lia.
Qed.

Lemma within_matrix_powers D (G : index -> 'M[C]_D.+1) k e U c :
  (forall A, norm_at_most (G A) (b A)) -> norm_at_most U c ->
  mean_within m (fun J => powers e J * \tr (U * (\sum_A J A *: G A) ^+ k))
              (c * D.+1%:R * mixed_moment k e).
Proof.
move=> bounded; elim: k e U c => [|k IH] e U c U_small.
  apply: within_same (within_multiple (\tr U) (within_powers e)) _ _.
    by move=> J _; rewrite expr0 mulr1 mulrC.
  rewrite ler_wpM2r ?joint_moment_ge0 //.
  by have := trace_mul_bound (psd_one C D) U_small; rewrite mul1r mxtrace1.
have each A := IH (raise A e) _ _ (norm_at_most_mul U_small (bounded A)).
apply: within_same (within_sum (r := index_enum index) (used := xpredT) (fun A _ _ => each A)) _ _.
  move=> J _; rewrite exprS; move: (_ ^+ k) => Y.
  rewrite mulr_suml [U * _]mulr_sumr raddf_sum mulr_sumr; apply: eq_bigr => A _ /=.
  by rewrite -scalerAl -scalerAr mxtraceZ powers_raise !mulrA (mulrC (J A)).
by rewrite /= mulr_sumr; apply: ler_sum => A _; rewrite mulrA (mulrAC c).
Qed.
End Weights.

Variable used : pred index.

Theorem matrix_moment D (G : index -> 'M[C]_D.+1) (b : index -> C) k :
  (forall A, used A -> norm_at_most (G A) (b A)) ->
  mean_within m (fun J => \tr ((\sum_(A | used A) J A *: G A) ^+ (2 * k)))
              (D.+1%:R * ((2 * k)%:R * \sum_(A | used A) b A ^+ 2) ^+ k).
Proof.
move=> bounded; pose b' A := if used A then b A else 0.
have each A : norm_at_most (if used A then G A else 0) (b' A).
  by rewrite /b'; case: ifP => [/bounded //|_]; apply: norm_at_most_zero.
have b_ge0 A := (each A).1.
apply: within_same (within_matrix_powers (2 * k) (fun=> 0%N) each (norm_at_most_one C D)) _ _.
  move=> J _; rewrite powers0 !mul1r [in RHS]big_mkcond; congr (\tr (_ ^+ _)).
  by apply: eq_bigr => A _; case: ifP; rewrite ?scaler0.
rewrite mul1r ler_pM2l ?ltr0n // big_mkcond (eq_bigr (fun A => b' A ^+ 2)) ?mixed_moment_even //.
by move=> A _; rewrite /b'; case: ifP; rewrite ?expr0n.
Qed.

Lemma linear_moment (x : index -> C) k : real_couplings x ->
  mean_within m (fun J => (\sum_(A | used A) J A * x A) ^+ (2 * k))
              (((2 * k)%:R * \sum_(A | used A) x A ^+ 2) ^+ k).
Proof.
move=> real; have each A (_ : used A) := norm_at_most_scale (x A) (norm_at_most_one C 0).
apply: within_same (matrix_moment k each) _ _.
  move=> J _; under eq_bigr do rewrite scalerA.
  by rewrite -scaler_suml exprZn expr1n mxtraceZ mxtrace1 mulr1.
by rewrite mul1r; under eq_bigr do rewrite mulr1 real_normK //.
Qed.

(* At most 64^k linear forms, each of variance at most v, are all small at once. *)
Theorem linear_forms_small (net : seq {ffun index -> C}) k v : (0 < k)%N -> 0 < v ->
  (size net <= 64 ^ k)%N ->
  (forall x, x \in net -> (forall A, x A \is Num.real) /\ \sum_(A | used A) x A ^+ 2 <= v) ->
  fails_with_chance_at_most m (2%:R ^- k)
    (fun J => forall x, x \in net -> (\sum_(A | used A) J A * x A) ^+ 2 <= (256 * k)%:R * v).
Proof.
move=> k_gt0 v_gt0 few good; pose s := (2 * k)%:R * v.
have s_gt0 : 0 < s by rewrite mulr_gt0 // ltr0n muln_gt0.
have -> : (256 * k)%:R * v = 64%:R * 2%:R * s by rewrite /s mulrA -!natrM mulnA.
have t_gt0 : 0 < 64%:R * 2%:R * s by rewrite mulr_gt0 // -natrM ltr0n.
have square_ge0 J x : real_couplings J -> x \in net -> 0 <= (\sum_(A | used A) J A * x A) ^+ 2.
  by move=> real /good [x_real _]; rewrite -realEsqr rpred_sum // => A _; rewrite rpredM.
have mean : mean_within m (fun J => \sum_(x <- net) (\sum_(A | used A) J A * x A) ^+ (2 * k))
                        (\sum_(x <- net) s ^+ k).
  apply: within_sum => x /good [real small] _; apply: within_same (linear_moment k real) _ _ => //.
  rewrite lerXn2r ?nnegrE ?ler_wpM2l ?ler0n ?(ltW s_gt0) // mulr_ge0 ?ler0n // sumr_ge0 // => A _.
  by rewrite -realEsqr.
apply: chance_weaken (markov light_tails mean (exprn_gt0 k t_gt0) _) _ _.
- by move=> J real; rewrite big_seq sumr_ge0 // => x listed; rewrite exprM exprn_ge0 ?square_ge0.
- rewrite big_const_seq count_predT iter_addr_0 -[_ *+ size _]mulr_natl ler_pdivrMr ?exprn_gt0 //.
  rewrite (mulrC 64%:R) -mulrA (exprMn _ 2%:R) mulKf ?expf_neq0 ?pnatr_eq0 // (exprMn _ 64%:R).
  by rewrite ler_pM2r ?exprn_gt0 // -natrX ler_nat.
move=> J real /ltW small x listed.
rewrite -(ler_pXn2r k_gt0) ?nnegrE ?square_ge0 ?(ltW t_gt0) // -exprM; apply: le_trans small.
rewrite (big_rem x listed) /= lerDl big_seq sumr_ge0 // => y /mem_rem y_listed.
by rewrite exprM exprn_ge0 ?square_ge0.
Qed.

(* ---- The sum of squares ---- *)

Definition sum_of_squares J : C := \sum_(A | used A) J A ^+ 2.
Notation M := #|used|.

Lemma sum_of_squares_ge0 J : real_couplings J -> 0 <= sum_of_squares J.
Proof. by move=> real; apply: sumr_ge0 => A _; rewrite -realEsqr. Qed.

Lemma within_squares_power k e : mean_within m (fun J => powers e J * sum_of_squares J ^+ k)
  (joint_moment e * (\sum_(A | used A) (e A).+1 + 2 * k)%N%:R ^+ k).
Proof.
elim: k e => [|k IH] e.
  by apply: within_same (within_powers e) _ _ => [J _|]; rewrite expr0 mulr1.
pose twice A := raise A (raise A e).
apply: within_same (within_sum (r := index_enum index) (used := used) (fun A _ _ => IH (twice A)))
  _ _.
  move=> J _; rewrite exprS mulrCA [in RHS]mulr_suml; apply: eq_bigr => A _.
  by rewrite !powers_raise !mulrA.
set total := (_ + 2 * k.+1)%N.
apply: (@le_trans _ _ (\sum_(A | used A) (e A).+1%:R * joint_moment e * total%:R ^+ k)).
  apply: ler_sum => A is_used; have -> : (\sum_(B | used B) (twice A B).+1 + 2 * k)%N = total.
    rewrite /total (bigD1 A) // [in RHS](bigD1 A) //= /twice /raise eqxx.
    rewrite (eq_bigr (fun B => (e B).+1)) => [|B /andP[_ /negPf ->] //].
    by move: (\sum_(B | _) _)%N => rest; lia.
  rewrite ler_wpM2r ?exprn_ge0 ?ler0n //; apply: le_trans (joint_moment_raise _ _) _.
  rewrite {1}/raise eqxx [joint_moment _](eq_bigr (fun B => m (e B))) // => B _.
  by rewrite /lower /raise addKn.
rewrite -!mulr_suml -natr_sum exprS mulrA (mulrC _ (joint_moment e)) ler_wpM2r ?exprn_ge0 ?ler0n //.
by rewrite ler_wpM2l ?joint_moment_ge0 // ler_nat leq_addr.
Qed.

Hypothesis some_used : (0 < M)%N.

Theorem squares_not_large :
  fails_with_chance_at_most m (2%:R ^- M) (fun J => sum_of_squares J <= (6 * M)%:R).
Proof.
have s_gt0 : 0 < (3 * M)%:R :> C by rewrite ltr0n muln_gt0.
have t_gt0 : 0 < (6 * M)%:R :> C by rewrite ltr0n muln_gt0.
have mean : mean_within m (fun J => sum_of_squares J ^+ M) ((3 * M)%:R ^+ M).
  apply: within_same (within_squares_power M (fun=> 0%N)) _ _ => [J _|];
    first by rewrite powers0 mul1r.
  by rewrite joint_moment0 mul1r sum1_card -mulSn.
apply: chance_weaken (markov light_tails mean (exprn_gt0 M t_gt0) _) _ _.
- by move=> J /sum_of_squares_ge0 /exprn_ge0.
- rewrite ler_pdivrMr ?exprn_gt0 // -[6%N]/(2 * 3)%N -mulnA (natrM _ 2) exprMn.
  by rewrite mulKf ?expf_neq0 ?pnatr_eq0.
by move=> J real /ltW; rewrite ler_pXn2r ?nnegrE ?sum_of_squares_ge0 ?ler0n.
Qed.

(* With u = J^2 / 6, the polynomial 1 - u + u^2 is at least 1 / (1 + u). *)
Let damper (x : C) := 1 - x ^+ 2 / 6%:R + (x ^+ 2 / 6%:R) ^+ 2.

Lemma damper_large x :
  x \is Num.real -> 0 < 1 + x ^+ 2 / 6%:R /\ 1 <= damper x * (1 + x ^+ 2 / 6%:R).
Proof.
rewrite realEsqr /damper => /divr_ge0 /(_ (ler0n _ 6)); move: (_ / _) => u u_ge0.
have -> : (1 - u + u ^+ 2) * (1 + u) = 1 + u ^+ 3 by ring.
by rewrite ltr_wpDr ?ltr01 // lerDl exprn_ge0.
Qed.

Lemma within_dampers :
  mean_within m (fun J => \prod_(A | used A) damper (J A)) ((11%:R / 12%:R) ^+ M).
Proof.
have [m0 m1 m2 /(_ 2%N) /andP[m4_ge0]] := light_tails; rewrite m2 mulr1 => m4_small.
pose c A (j : 'I_5) : C := (if used A then [:: 1; 0; - 6%:R^-1; 0; 36%:R^-1] else [:: 1])`_j.
exists (\prod_A \sum_j c A j * m j).
  apply: mean_of_same (mean_of_product m c) _ => J _; rewrite [RHS]big_mkcond;
    apply: eq_bigr => A _.
  by rewrite !big_ord_recr big_ord0 /c /damper; case: ifP => _ /=; field.
rewrite normr_prod -prodr_const [X in _ <= X]big_mkcond; apply: ler_prod => A _.
rewrite normr_ge0 !big_ord_recr big_ord0 /c unfold_in; case: ifP => _ /=; last first.
  by rewrite m0 !mul0r !addr0 add0r mulr1 normr1.
rewrite [X in `|X|](_ : _ = (30%:R + m 4%N) / 36%:R); last by rewrite m0 m2; field.
rewrite normf_div normr_nat (ger0_norm (addr_ge0 (ler0n _ _) m4_ge0)) ler_pdivrMr ?ltr0n //.
by rewrite [X in _ <= X](_ : _ = 30%:R + 3%:R) ?lerD2l //; field.
Qed.

Theorem squares_not_small :
  fails_with_chance_at_most m ((275%:R / 288%:R) ^+ M) (fun J => M%:R / 4%:R <= sum_of_squares J).
Proof.
have ratio_gt0 : 0 < 25%:R / 24%:R :> C by rewrite divr_gt0 ?ltr0n.
have t_gt0 : 0 < (25%:R / 24%:R) ^- M :> C by rewrite invr_gt0 exprn_gt0.
have product_ge0 J : real_couplings J -> 0 <= \prod_(A | used A) damper (J A).
  move=> real; apply: prodr_ge0 => A _; have [positive large] := damper_large (real A).
  by rewrite -(pmulr_lge0 _ positive) (le_trans ler01).
apply: chance_weaken (markov light_tails within_dampers t_gt0 product_ge0) _ _.
  by rewrite invrK -exprMn mulf_div -!natrM.
move=> J real; have total_ge0 := sum_of_squares_ge0 real.
apply: contraTT; rewrite -real_ltNge ?ger0_real ?divr_ge0 ?ler0n // => /ltW small.
rewrite le_gtF // -[X in X <= _]mul1r ler_pdivrMr ?exprn_gt0 //.
apply: (@le_trans _ _ (\prod_(A | used A) (damper (J A) * (1 + J A ^+ 2 / 6%:R)))).
  by elim/big_ind: _ => // [x y|A _]; [apply: mulr_ege1 | case: (damper_large (real A))].
rewrite big_split /= ler_wpM2l ?product_ge0 //.
have factor_ge0 A (_ : A \in used) := ltW (damper_large (real A)).1.
apply: le_trans (leif_AGM factor_ge0) _.
rewrite lerXn2r ?nnegrE ?(ltW ratio_gt0) ?divr_ge0 ?ler0n ?sumr_ge0 //.
rewrite big_split /= sumr_const -mulr_suml ler_pdivrMr ?ltr0n //.
rewrite [X in _ <= X](_ : _ = M%:R + M%:R / 4%:R / 6%:R); last by move: (M%:R) => x; field.
by rewrite lerD2l ler_pM2r ?invr_gt0 ?ltr0n.
Qed.
End MomentBounds.
