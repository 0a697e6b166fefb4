(* The cone that finitely many matrices generate is closed under limits.

   By Farkas' lemma, a matrix outside the cone is separated from it by a real linear functional,
   and the functional is continuous. The lemma is proved by eliminating one generator at a time. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Limits.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Farkas.
Variables (C : complex_numbers) (D : nat) (I : eqType).
Notation operator := 'M[C]_D.+1.
Implicit Types (s : seq I) (a : I -> operator) (X Y : operator) (f : operator -> C).

Definition weights_on s (law : seq (C * I)) := all (fun x => (0 <= x.1) && (x.2 \in s)) law.

(* X is a nonnegative combination of the matrices [a i] with i in s. *)
Definition generated s a X := exists2 law, weights_on s law & X = \sum_(x <- law) x.1 *: a x.2.

(* Real, linear over the reals, and bounded. *)
Definition functional f :=
  [/\ forall X, f X \is Num.real,
      forall c X Y, c \is Num.real -> f (c *: X + Y) = c * f X + f Y
    & exists2 c, 0 <= c & forall X, `|f X| <= c * entry_norm X].

Definition separated s a X :=
  exists f, [/\ functional f, forall i, i \in s -> 0 <= f (a i) & f X < 0].

Lemma weights_on_cons i s law : weights_on s law -> weights_on (i :: s) law.
Proof. by apply: sub_all => x /andP[-> in_s]; rewrite inE in_s orbT. Qed.

Lemma functional_sum f s a law : functional f -> weights_on s law ->
  f (\sum_(x <- law) x.1 *: a x.2) = \sum_(x <- law) x.1 * f (a x.2).
Proof.
case=> _ f_linear [c _ bounded].
elim: law => [_|x law IH /andP[/andP[/ger0_real real_x _] /IH rest]].
  rewrite !big_nil; apply/eqP.
  by rewrite -normr_le0 (le_trans (bounded _)) // entry_norm_zero mulr0.
by rewrite !big_cons f_linear // rest.
Qed.

Lemma functional_sub f X Y : functional f -> f (X - Y) = f X - f Y.
Proof.
by case=> _ f_linear _; rewrite addrC -scaleN1r f_linear ?rpredN ?rpred1 // mulN1r addrC.
Qed.

Lemma functional_on_cone f s a X :
  functional f -> (forall i, i \in s -> 0 <= f (a i)) -> generated s a X -> 0 <= f X.
Proof.
move=> is_functional on_generators [law weights ->].
rewrite (functional_sum _ is_functional weights) big_seq.
by apply: sumr_ge0 => x /(allP weights) /andP[? /on_generators ?]; apply: mulr_ge0.
Qed.

(* With no generators, any nonzero entry of X separates. *)
Lemma farkas_nil a X : generated [::] a X \/ separated [::] a X.
Proof.
case: (pickP (fun p : 'I_D.+1 * 'I_D.+1 => X p.1 p.2 != 0)) => [[j k] /= nonzero|zero]; last first.
  left; exists [::]; rewrite // big_nil; apply/matrixP => j k.
  by rewrite mxE; apply/eqP/negbFE/(zero (j, k)).
right; exists (fun Y : operator => 'Re (Y j k * (- (X j k)^-1))); split => //; last first.
  by rewrite mulrN mulfV // (Creal_ReP _ _) ?ltrN10 // rpredN rpred1.
split=> [Y|c Y Z real_c|]; first exact: Creal_Re.
  by rewrite !mxE mulrDl raddfD /= -mulrA ReMl.
exists `|- (X j k)^-1| => // Y; apply: le_trans (leif_normC_Re_Creal _) _.
by rewrite normrM mulrC ler_wpM2l // entry_le_entry_norm.
Qed.

(* The projection along A onto the kernel of f. *)
Definition project f (A : operator) Y : operator := - (f Y / f A) *: A + Y.

Lemma functional_project f h A : functional f -> functional h -> functional (h \o project f A).
Proof.
move=> [f_real f_linear [c c_ge0 f_bounded]] [h_real h_linear [b b_ge0 h_bounded]].
have real_step Y : - (f Y / f A) \is Num.real by rewrite rpredN rpredM ?rpredV.
split=> [Y|r Y Z real_r|] /=; first exact: h_real.
  by rewrite /project !h_linear // f_linear //; move: (f A)^-1 => w; ring.
exists (c * `|(f A)^-1| * `|h A| + b); first by rewrite addr_ge0 ?mulr_ge0.
move=> Y; rewrite h_linear // mulrDl; apply: le_trans (ler_normD _ _) (lerD _ (h_bounded _)).
by rewrite normrM normrN normrM -!(mulrAC _ (entry_norm Y)) !ler_wpM2r.
Qed.

(* If f separates X from the generators in s but not from [a i], the signs of f show that what the
   projection along [a i] forgets is a nonnegative multiple of it. *)
Lemma generated_from_projection f i s a X :
  functional f -> (forall j, j \in s -> 0 <= f (a j)) -> f X < 0 -> f (a i) < 0 ->
  generated s (project f (a i) \o a) (project f (a i) X) -> generated (i :: s) a X.
Proof.
move=> is_functional on_generators at_X at_i [law weights projected].
pose Z := \sum_(x <- law) x.1 *: a x.2; pose step Y := - (f Y / f (a i)).
have at_Z : 0 <= f Z by apply: (functional_on_cone is_functional on_generators); exists law.
have same : project f (a i) X = project f (a i) Z.
  rewrite projected /project (functional_sum _ is_functional weights) mulr_suml -sumrN scaler_suml.
  by rewrite -big_split /=; apply: eq_bigr => x _; rewrite scalerDr scalerA mulrN mulrA.
exists ((step Z - step X, i) :: law).
  rewrite /= mem_head weights_on_cons // !andbT subr_ge0 lerN2.
  by rewrite ler_wnM2r ?invr_le0 ?(ltW at_i) // (le_trans (ltW at_X)).
by rewrite big_cons /= -/Z scalerBl addrAC -/(project f (a i) Z) -same addrC addKr.
Qed.

Theorem farkas s a X : generated s a X \/ separated s a X.
Proof.
elim: s a X => [|i s IH] a X; first exact: farkas_nil.
have [[law /(weights_on_cons i) ? ?]|[f [is_functional on_generators at_X]]] := IH a X.
  by left; exists law.
have [f_real _ _] := is_functional; case: (real_ge0P (f_real (a i))) => at_i.
  by right; exists f; split => // j; rewrite inE => /orP[/eqP ->|/on_generators].
have [|[h [h_functional h_on_generators h_at_X]]] := IH (project f (a i) \o a) (project f (a i) X).
  by left; apply: (generated_from_projection is_functional).
right; exists (h \o project f (a i)); split => //; first exact: functional_project.
move=> j; rewrite inE => /orP[/eqP ->|/h_on_generators //] /=; have [_ h_linear _] := h_functional.
by rewrite /project mulfV ?lt_eqF // h_linear ?rpredN ?rpred1 // mulN1r addNr.
Qed.

Theorem generated_closed s a u X :
  converges u X -> (forall K, generated s a (u K)) -> generated s a X.
Proof.
move=> u_to_X in_cone; have [//|[f [is_functional on_generators at_X]]] := farkas s a X.
have [f_real _ [c c_ge0 bounded]] := is_functional.
have gap : 0 < - f X / 2%:R by rewrite divr_gt0 ?oppr_gt0 ?ltr0n.
have [eps /u_to_X [K /(_ K (leqnn _)) close] small] := small_multiple c_ge0 gap.
suff : - f X <= - f X / 2%:R by rewrite ler_pMr ?oppr_gt0 // invf_ge1 ?ltr0n // lern1.
apply: le_trans small; apply: le_trans (ler_wpM2l c_ge0 close); apply: le_trans (bounded _).
apply: le_trans (real_ler_norm (f_real _)).
by rewrite functional_sub // lerDr (functional_on_cone is_functional on_generators).
Qed.
End Farkas.
