(* The mean of one iteration, on which Lemma 4.7 rests.

   Given the two draws, step (d) has the mean (I + beta_1 Lambda_1)(I + alpha Gamma)(I + beta_2
   Lambda_2). Step (e) takes its Hermitian part, and steps (f) and (g) change no mean. Averaging
   over the draws up to order J puts a partial sum of M on each side.

   Below N = 24 nothing bounds alpha or the weight, so the last part bounds their mean instead. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems.
From FermiGibbs Require Import Limits Strings Draws Runs Pinning Invariant.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section IterationMean.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Notation site := (site_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation node := (node C (modes sys).*2).
Notation draw := (draw (modes sys).*2).
Notation given := (run_with sys N beta).
Notation R := (locality sys).
Implicit Types (v : node) (S : seq site) (first second : draw).

Let R_neq0 : R%:R != 0 :> C. Proof. exact/lt0r_neq0/locality_positive. Qed.
Let R_neq1 : R%:R - 1 != 0 :> C.
Proof. by rewrite subr_eq0 gt_eqF // ltr1n locality_at_least_2. Qed.

Lemma updated_mean G a first second :
  \sum_(u <- iota 1 7) update_chance given u *:
     (1 + (updated given u G a first second).2 *: matrix_opt (updated given u G a first second).1) =
  drawn given first * (1 + a *: matrix_opt G) * drawn given second.
Proof.
rewrite !big_cons big_nil /drawn /updated /update_chance.
move: (scale given first) (scale given second) => b1 b2 /=; rewrite !matrix_multiply_opt.
move: (matrix_opt G) (matrix_opt first.2) (matrix_opt second.2) => X Y Z.
have expand (c : C) (U V : operator) : V * (1 + c *: U) = V + c *: (V * U).
  by rewrite mulrDr mulr1 scalerAr.
have distribute (X Y Z : operator) := mulrDl X Y Z.
have unit (X : operator) := mul1r X.
rewrite !expand !distribute !unit -!scalerAl !distribute -!scalerAl.
move: (Y * X * Z) (Y * X) (X * Z) (Y * Z) (1 : operator) => YXZ YX XZ YZ I.
apply/matrixP=> k l; rewrite !mxE natrM.
move: (YXZ k l) (YX k l) (XZ k l) (YZ k l) (I k l) (X k l) (Y k l) (Z k l) => ? ? ? ? ? ? ? ?.
by field; rewrite ?R_neq0 ?R_neq1 ?pnatr_eq0.
Qed.

Hypothesis hot : admissible sys N beta.
Let N_positive : 0 < N. Proof. by case: hot. Qed.

Lemma mu_nonnegative J : nonnegative_law (mu given J).
Proof. by move=> S i x _; apply: mu_ge0. Qed.

Lemma mean_given_draws v i first second : well_formed v -> next_site v = Some i ->
  valid_draw (remaining v) i first -> valid_draw (remaining v) i second ->
  \sum_(u <- iota 1 7) update_chance given u *:
     (2%:R^-1 *: (running (child given v (first, second, u, false)) +
                  running (child given v (first, second, u, true)))) =
  real_part (drawn given first * (1 + alpha v *: matrix_opt (Gamma v)) *
             drawn given (draw_adjoint second)) * sigma v.
Proof.
move=> wf next first_ok second_ok.
rewrite -updated_mean real_part_sum => [|u _]; last exact/ltW/update_chance_positive.
rewrite [RHS]mulr_suml; apply: eq_bigr => u _; rewrite -[RHS]scalerAl; congr (_ *: _).
have ok sign := before_absorbing_consistent N beta u sign wf next first_ok second_ok.
have fits_new := after_update_fits N beta u wf first_ok second_ok.
rewrite /child !(running_absorb _ _ (Gamma_hermitian (ok _))).
rewrite !(before_absorbingE _ _ _ _ _ _ next) pinned_mean; last exact: hermitian_part_fits.
rewrite (hermitian_part_matrix _ _ fits_new) //.
exact/ger0_real/after_update_nonnegative/alpha_nonnegative.
Qed.

(* As J grows, this tends to M. *)
Definition mean_draw J S i : operator := \sum_(x <- mu given J S i) x.1 *: drawn given x.2.

Lemma sigma_commutes_with_draws J v i :
  well_formed v -> GRing.comm (sigma v) (dag (mean_draw J (remaining v) i)).
Proof.
move=> wf; rewrite -(mu_adjoint_mean hot) big_seq; apply: commr_sum => x.
move/mu_valid/valid_draw_adjoint/(draw_fits (remaining_unpaired wf)).
move/(sigma_commutes (scale given (draw_adjoint x.2))); rewrite -/(drawn given _).
by move: (sigma v) (drawn _ _) => X Y commutes; rewrite /GRing.comm -scalerAl -scalerAr commutes.
Qed.

Theorem mean_of_iteration J v i : well_formed v -> next_site v = Some i ->
  \sum_(c <- choices given (mu given J) v) c.1 *: running (child given v c.2) =
  mean_draw J (remaining v) i * running v * dag (mean_draw J (remaining v) i).
Proof.
move=> wf next; set X := 1 + alpha v *: matrix_opt (Gamma v); set mean := mean_draw _ _ _.
have -> : mean * running v * dag mean = real_part (mean * X * dag mean) * sigma v.
  move: (sigma_commutes_with_draws J i wf) (Gamma_factor_hermitian wf).
  rewrite /running -/mean -/X; move: (mean) (X) (sigma v) => A B W commutes dag_B.
  rewrite real_part_hermitian; last by rewrite (dag_mul (A * B)) (dag_mul A) dag_dag dag_B mulrA.
  by rewrite -(mulrA (A * B)) -commutes (mulrA (A * B)) (mulrA A).
have -> : mean * X * dag mean =
    \sum_(x <- mu given J (remaining v) i) x.1 *: \sum_(y <- mu given J (remaining v) i) y.1 *:
      (drawn given x.2 * X * drawn given (draw_adjoint y.2)).
  rewrite -(mu_adjoint_mean hot) /mean /mean_draw; move: (X) (drawn given) => B f.
  rewrite 2!mulr_suml; apply: eq_bigr => x _; rewrite -2!scalerAl mulr_sumr; congr (_ *: _).
  by apply: eq_bigr => y _; rewrite scalerAr.
rewrite (mean_over_choices _ _ _ (fun c => running (child given v c)) next).
rewrite real_part_sum => [|x /(mu_ge0 hot) //].
rewrite [RHS]mulr_suml; apply: eq_big_seq => x /mu_valid x_ok.
rewrite real_part_sum => [|y /(mu_ge0 hot) //].
rewrite [in RHS]scaler_sumr [RHS]mulr_suml; apply: eq_big_seq => y /mu_valid y_ok.
by rewrite (mean_given_draws wf next x_ok y_ok) [LHS]scalerAl -scalerA.
Qed.

(* ---- The mean size of a child ---- *)

(* Up to a constant, this bounds (I + alpha Gamma) sigma. *)
Definition bulk v : C := `|weight v| * (1 + alpha v).

Lemma bulk_ge0 v : 0 <= alpha v -> 0 <= bulk v.
Proof. by move=> a_ge0; rewrite mulr_ge0 ?normr_ge0 // addr_ge0 ?ler01. Qed.

Lemma bulk_absorb v : 0 <= alpha v -> bulk (absorb given v) <= bulk v.
Proof.
move=> a_ge0; have [-> //|[sign ->]] := absorb_cases N beta v.
rewrite /bulk /= addr0 mulr1 normrM mulrC ler_wpM2l ?normr_ge0 //.
by apply: le_trans (ler_normD _ _) _; rewrite normr1 normrMsign ger0_norm.
Qed.

(* The coefficient of a zero operator does not count, since step (e) resets it. *)
Definition coefficient (x : option (string_of sys) * C) : C := (x.1 != None)%:R * x.2.

Lemma bulk_child v i first second u sign : 0 <= alpha v -> next_site v = Some i ->
  bulk (child given v (first, second, u, sign)) <=
  `|weight v| * (1 + coefficient (after_update N beta v first second u)).
Proof.
move=> a_ge0 next.
apply: le_trans (bulk_absorb (before_absorbing_nonnegative beta N_positive _ a_ge0)) _.
rewrite (before_absorbingE _ _ _ _ _ _ next) ler_wpM2l ?normr_ge0 // lerD2l.
move: (after_update _ _ _ _ _ _) (after_update_nonnegative beta N_positive first second u a_ge0).
move=> z z_ge0; rewrite /coefficient.
by have [->|[-> ->]] := hermitian_part_cases N beta z; rewrite ?mul1r //= mulr_ge0 ?ler0n.
Qed.

Definition draw_bulk (x : draw) : C := 1 + coefficient (x.2, scale given x).

Lemma mean_coefficient v first second :
  \sum_(u <- iota 1 7) update_chance given u *
     (1 + coefficient (after_update N beta v first second u)) =
  draw_bulk first * draw_bulk second * (1 + coefficient (Gamma v, alpha v)).
Proof.
have both (G G' : option (string_of sys)) :
    (multiply_opt G G' != None)%:R = (G != None)%:R * (G' != None)%:R :> C.
  by case: G G' => [?|] [?|]; rewrite ?mulr0 ?mulr1.
have -> : draw_bulk second = draw_bulk (draw_adjoint second) by case: second => t [].
rewrite !big_cons big_nil /after_update /draw_bulk /coefficient /updated /update_chance.
move: (draw_adjoint second) => y; move: (scale given first) (scale given y) => b1 b2 /=.
rewrite !both natrM.
move: (Gamma v != None)%:R (first.2 != None)%:R (y.2 != None)%:R (alpha v) => ? ? ? ?.
by field; rewrite ?R_neq0 ?R_neq1 ?pnatr_eq0.
Qed.

Lemma draw_bulk_ge0 x : 0 <= draw_bulk x.
Proof. by rewrite addr_ge0 ?ler01 // mulr_ge0 ?ler0n // draw_scale_ge0 // ltW. Qed.

Lemma mean_draw_bulk_bounded :
  exists bound, forall J S i, \sum_(x <- mu given J S i) x.1 * draw_bulk x.2 <= bound.
Proof.
have [_ beta_ge0 _] := hot; have [bound _ bounded] := mu_scale_bounded sys N_positive beta_ge0.
exists (1 + bound) => J S i; rewrite (eq_bigr _ (fun x _ => mulrDr _ _ _)) big_split /=.
apply: lerD.
  by rewrite -mulr_suml mulr1 mu_total lerBlDr lerDl invr_ge0 exprn_ge0 ?ler0n.
apply: le_trans (bounded J S i); rewrite [X in _ <= X]big_mkcond; apply: ler_sum => x _.
by rewrite /coefficient /=; case: (x.2.2 != None); rewrite ?mul1r ?mul0r ?mulr0.
Qed.

Theorem mean_bulk_bounded : exists2 growth, 0 <= growth & forall J v i,
  0 <= alpha v -> next_site v = Some i ->
  \sum_(c <- choices given (mu given J) v) c.1 * bulk (child given v c.2) <= growth * bulk v.
Proof.
have [bound bounded] := mean_draw_bulk_bounded.
have mean_ge0 J S i : 0 <= \sum_(x <- mu given J S i) x.1 * draw_bulk x.2.
  by rewrite big_seq sumr_ge0 // => x /(mu_ge0 hot) ?; rewrite mulr_ge0 ?draw_bulk_ge0.
exists (`|bound| * `|bound|) => [|J v i a_ge0 next]; first by rewrite mulr_ge0.
have {}bounded := bounded J (remaining v) i; have {}mean_ge0 := mean_ge0 J (remaining v) i.
rewrite (ger0_norm (le_trans mean_ge0 bounded)).
apply: le_trans (ler_wpM2r (bulk_ge0 a_ge0) (ler_pM mean_ge0 mean_ge0 bounded bounded)).
rewrite (mean_over_choices _ _ _ (bulk \o child given v : _ -> C^o) next).
rewrite 2!mulr_suml big_seq [X in _ <= X]big_seq; apply: ler_sum => x /(mu_ge0 hot) x_ge0.
rewrite mulr_sumr mulr_suml big_seq [X in _ <= X]big_seq; apply: ler_sum => y /(mu_ge0 hot) y_ge0.
rewrite (mulrACA x.1) -(mulrA (x.1 * y.1)); apply: ler_wpM2l; first exact: mulr_ge0.
apply: (@le_trans _ _ (`|weight v| * \sum_(u <- iota 1 7) update_chance given u *
                          (1 + coefficient (after_update N beta v x.2 y.2 u)))).
  rewrite mulr_sumr; apply: ler_sum => u _; rewrite [X in _ <= X]mulrCA.
  apply: ler_wpM2l; first exact/ltW/update_chance_positive.
  rewrite [X in X <= _]mulrC ler_pdivrMr ?ltr0n // mulr_natr mulr2n.
  by apply: lerD; apply: bulk_child next.
rewrite mean_coefficient mulrCA; apply: ler_wpM2l; first by rewrite mulr_ge0 ?draw_bulk_ge0.
by rewrite ler_wpM2l ?normr_ge0 // lerD2l ler_piMl // lern1 leq_b1.
Qed.
End IterationMean.
