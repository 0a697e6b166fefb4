(* Rounding a real vector of m entries, with squared length at most m, to an integer vector.

   The integer vectors of squared length at most 4m number at most 64^m. Whatever the linear form,
   one of them makes it at least as large: round each entry in the direction that helps. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Compatibility.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Scalars.
Variable C : complex_numbers.
Implicit Types x d : C.

Lemma between_integers x : 0 <= x -> exists k, k%:R <= x <= k.+1%:R.
Proof.
move=> x_ge0; have [bound] := archimedean x_ge0; elim: bound => [|k IH] below.
  by exists 0%N; rewrite x_ge0 (le_trans below) ?ler_nat.
have /orP[/IH //|above] := real_leVge (ger0_real x_ge0) (realn C k).
by exists k; rewrite above.
Qed.

Lemma round_towards d x : d \is Num.real -> x \is Num.real ->
  exists z : bool * nat,
  d * x <= d * ((-1) ^+ z.1 * z.2%:R) /\ (z.2 ^ 2)%:R <= (x ^+ 2 + 1) *+ 2.
Proof.
move=> d_real x_real; have [k /andP[below above]] := between_integers (normr_ge0 x).
pose d' := d * (-1) ^+ (x < 0)%R.
suff [j [helps near]] : exists j, d' * `|x| <= d' * j%:R /\ j%:R <= `|x| + 1.
  exists (x < 0, j); split; first by rewrite /= {1}(realEsign x_real) !mulrA.
  rewrite /= natrX expr2; apply: le_trans (ler_pM (ler0n _ _) (ler0n _ _) near near) _.
  rewrite -expr2 sqrrD addrAC -(real_normK x_real) -[in X in _ <= X](expr1n C 2) [X in _ <= X]mulr2n.
  by rewrite lerD2l real_leif_mean_square_scaled ?normr_real ?rpred1.
have /orP[up|down] : d' \is Num.real by rewrite rpredMsign || rewrite rpredM ?rpred_sign.
  by exists k.+1; rewrite ler_wpM2l // -addn1 natrD lerD2r.
by exists k; rewrite ler_wnM2l // ler_wpDr ?ler01.
Qed.

Lemma halves_sum K : \sum_(k < K) 2%:R^-1 ^+ k <= 2%:R :> C.
Proof.
elim: K => [|K IH]; first by rewrite big_ord0 ler0n.
rewrite big_ord_recl expr0 [X in _ <= X](natrD C 1 1) lerD2l.
under eq_bigr do rewrite lift0 exprS.
by rewrite -mulr_sumr ler_pdivrMl ?ltr0n // mulr1.
Qed.
End Scalars.

Section Grid.
Variables (C : complex_numbers) (T : finType).
Notation m := #|T|.

(* The sign and the size of each entry. *)
Notation code := {ffun T -> bool * 'I_(4 * m).+1}.

Definition short_code (f : code) := (\sum_e (f e).2 ^ 2 <= 4 * m)%N.
Definition decoded (f : code) : {ffun T -> C} := [ffun e => (-1) ^+ (f e).1 * (f e).2%:R].
Definition integer_grid : seq {ffun T -> C} := [seq decoded f | f <- enum short_code].

Lemma self_le_square k : (k <= k ^ 2)%N.
Proof. by case: k => // k; rewrite expnS expn1 leq_pmulr. Qed.

(* Give a vector the weight 2^(4m - the sum of its sizes), which is at least 1 on the grid. *)
Lemma integer_grid_size : (size integer_grid <= 64 ^ m)%N.
Proof.
pose half : C := 2%:R^-1; have half_ge0 : 0 <= half by rewrite invr_ge0 ler0n.
rewrite size_map -cardE -(ler_nat C) -sumr_const big_mkcond /=.
apply: (@le_trans _ _ (\sum_(f : code) 2%:R ^+ (4 * m) * \prod_e half ^+ (f e).2)).
  apply: ler_sum => f _; rewrite prodrXr; case: ifP => [short|_]; last first.
    by rewrite mulr_ge0 ?exprn_ge0 ?ler0n.
  rewrite exprVn ler_pdivlMr ?exprn_gt0 ?ltr0n // mul1r -!natrX ler_nat leq_pexp2l //.
  by apply: leq_trans short; apply: leq_sum => e _; apply: self_le_square.
rewrite -mulr_sumr -(bigA_distr_bigA (fun (_ : T) (z : bool * 'I_(4 * m).+1) => half ^+ z.2)) /=.
rewrite -[64%N]/(2 ^ 4 * (2 + 2))%N expnMn -expnM natrM natrX ler_wpM2l ?exprn_ge0 ?ler0n //.
rewrite natrX -[X in _ <= X]prodr_const; apply: ler_prod => e _.
rewrite sumr_ge0 => [|z _]; last exact: exprn_ge0.
rewrite -(pair_bigA _ (fun (_ : bool) (k : 'I_(4 * m).+1) => half ^+ k)) big_bool natrD.
by apply: lerD; apply: halves_sum.
Qed.

Lemma integer_grid_short z : z \in integer_grid ->
  (forall e, z e \is Num.real) /\ \sum_e z e ^+ 2 <= (4 * m)%:R.
Proof.
case/mapP=> f; rewrite mem_enum => short ->; split=> [e|].
  by rewrite ffunE rpredMsign realn.
under eq_bigr do rewrite ffunE exprMn sqrr_sign mul1r -natrX.
by rewrite -natr_sum ler_nat.
Qed.

Lemma integer_grid_above (d x : T -> C) :
  (forall e, d e \is Num.real) -> (forall e, x e \is Num.real) -> \sum_e x e ^+ 2 <= m%:R ->
  exists2 z, z \in integer_grid & \sum_e d e * x e <= \sum_e d e * z e.
Proof.
move=> d_real x_real x_short.
have /fin_all_exists[z rounded] := fun e => round_towards (d_real e) (x_real e).
have short : (\sum_e (z e).2 ^ 2 <= 4 * m)%N.
  rewrite -(ler_nat C) natr_sum; apply: le_trans (ler_sum _ (fun e _ => (rounded e).2)) _.
  rewrite sumrMnl big_split sumr_const -[4%N]/(2 * 2)%N -mulnA mul2n -addnn natrD mulr2n /=.
  by rewrite mul2n -addnn natrD; apply: lerD; rewrite lerD2r.
have fits e : ((z e).2 < (4 * m).+1)%N.
  by rewrite ltnS (leq_trans (self_le_square _)) // (leq_trans _ short) // (bigD1 e) //= leq_addr.
exists (decoded [ffun e => ((z e).1, Ordinal (fits e))]).
  by apply: map_f; rewrite mem_enum; apply: leq_trans short; apply: leq_sum => e _; rewrite ffunE.
by apply: ler_sum => e _; rewrite !ffunE; apply: (rounded e).1.
Qed.

Theorem integer_grid_dominates (d x : T -> C) :
  (forall e, d e \is Num.real) -> (forall e, x e \is Num.real) -> \sum_e x e ^+ 2 <= m%:R ->
  exists2 z, z \in integer_grid & `|\sum_e d e * x e| <= `|\sum_e d e * z e|.
Proof.
move=> d_real x_real x_short.
have form_real (y : T -> C) : (forall e, y e \is Num.real) -> \sum_e d e * y e \is Num.real.
  by move=> y_real; apply: rpred_sum => e _; apply: rpredM.
rewrite (real_normrEsign (form_real x x_real)); move: (_ < 0) => b.
have [e|z in_grid] := @integer_grid_above (fun e => (-1) ^+ b * d e) x _ x_real x_short.
  by rewrite rpredMsign.
have signed (y : T -> C) : \sum_e (-1) ^+ b * d e * y e = (-1) ^+ b * \sum_e d e * y e.
  by rewrite mulr_sumr; apply: eq_bigr => e _; rewrite mulrA.
rewrite !signed => above; exists z => //; apply: le_trans above _.
by rewrite -(normrMsign b) real_ler_norm // rpredMsign form_real //; case: (integer_grid_short in_grid).
Qed.
End Grid.
