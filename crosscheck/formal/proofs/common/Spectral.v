(* The spectral theorem: the projectors on the eigenspaces of a Hermitian matrix add up to I.

   By Cayley and Hamilton, a product of factors X - z kills I. Take the factors off one at a time.
   What (X - z)^2 kills, X - z kills too, so each step splits off one more eigenspace. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Limits Exponential Positivity ScalarExp.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Spectral.
Variables (C : complex_numbers) (D : nat).
Notation operator := 'M[C]_D.+1.
Implicit Types (X Y Z : operator) (x y z : C).

(* A projector may be zero. *)
Record spectral_resolution X (spectrum : seq C) (projector : C -> operator) : Prop := {
  spectrum_real : forall x, x \in spectrum -> x \is Num.real;
  projector_eigen : forall x, X * projector x = x *: projector x;
  projector_square : forall x, x \in spectrum -> dag (projector x) * projector x = projector x;
  projectors_sum : \sum_(x <- spectrum) projector x = 1 }.

Lemma dag_mul_eq0 Y : dag Y * Y = 0 -> Y = 0.
Proof.
move=> zero; apply/matrixP => i j; have : inner (Y *m delta_mx j ord0) (Y *m delta_mx j ord0) = 0.
  by rewrite -inner_dag mulmxA mulmxE zero mul0mx inner_zeror.
by move/inner_eq0; rewrite -colE => /colP /(_ i); rewrite !mxE.
Qed.

Lemma power_eigen X Y x k : X * Y = x *: Y -> X ^+ k * Y = x ^+ k *: Y.
Proof.
move=> eigen; elim: k => [|k IH]; first by rewrite mul1r scale1r.
by rewrite exprSr -mulrA eigen -scalerAr IH scalerA -exprS.
Qed.

Lemma exp_eigen X Y x : X * Y = x *: Y -> exp X * Y = scalar_exp x *: Y.
Proof.
move=> eigen; apply: converges_unique (converges_mul (exp_converges X) (converges_const Y)) _.
apply: converges_ext (converges_scale_by (scalar_exp_tends x) (converges_const Y)) => K.
rewrite scaler_suml mulr_suml; apply: eq_bigr => k _.
by rewrite -scalerAl (power_eigen _ eigen) scalerA.
Qed.

Section Hermitian.
Variable X : operator.
Hypothesis hermitian : dag X = X.

Lemma eigen_on_left Y y : X * Y = y *: Y -> dag Y * X = y^* *: dag Y.
Proof. by move=> eigen; rewrite -dag_scale -eigen dag_mul hermitian. Qed.

Lemma eigen_orthogonal Y Z y z : X * Y = y *: Y -> X * Z = z *: Z -> y^* != z -> dag Y * Z = 0.
Proof.
move=> /eigen_on_left left right; rewrite -subr_eq0 => /scalerI; apply.
by rewrite scaler0 scalerBl scalerAl -left scalerAr -right mulrA subrr.
Qed.

Lemma eigen_nonreal Y y : X * Y = y *: Y -> y \isn't Num.real -> Y = 0.
Proof. by rewrite CrealE => eigen /(eigen_orthogonal eigen eigen) /dag_mul_eq0. Qed.

Lemma no_jordan_block Y Z z : X * Y - z *: Y = Z -> X * Z = z *: Z -> Z = 0.
Proof.
move=> image eigen; have [real|] := boolP (z \is Num.real); last exact: eigen_nonreal.
apply: dag_mul_eq0; rewrite -{2}image mulrBr mulrA (eigen_on_left eigen) conj_Creal //.
by rewrite -scalerAl -scalerAr subrr.
Qed.

Lemma split_into_eigenspaces (roots : seq C) Y : \prod_(z <- roots) (X - z%:M) * Y = 0 ->
  exists (spectrum : seq C) (part : C -> operator),
  [/\ uniq spectrum, forall x, X * part x = x *: part x & \sum_(x <- spectrum) part x = Y].
Proof.
elim/last_ind: roots Y => [|roots z IH] Y.
  rewrite big_nil mul1r => ->; exists [::], (fun=> 0).
  by split=> [|x|]; rewrite ?big_nil ?mulr0 ?scaler0.
rewrite -cats1 big_cat big_seq1 /= -mulrA mulrBl [z%:M * Y]mul_scalar_mx.
case/IH=> spectrum [part [distinct eigen total]].
pose others := \sum_(x <- spectrum | x != z) (x - z)^-1 *: part x.
have on_others : X * others - z *: others = \sum_(x <- spectrum | x != z) part x.
  rewrite mulr_sumr scaler_sumr -sumrB; apply: eq_bigr => x other.
  by rewrite -scalerAr eigen !scalerA -scalerBl (mulrC z) -mulrBr mulVf ?scale1r ?subr_eq0.
have on_rest : X * (Y - others) - z *: (Y - others) = \sum_(x <- spectrum | x == z) part x.
  rewrite mulrBr scalerBr opprD addrACA -opprD on_others -total.
  by rewrite (bigID (fun x => x == z)) /= addrK.
have rest_eigen : X * (Y - others) = z *: (Y - others).
  apply/subr0_eq; rewrite on_rest; apply: no_jordan_block on_rest _.
  by rewrite mulr_sumr scaler_sumr; apply: eq_bigr => x /eqP ->.
exists (z :: [seq x <- spectrum | x != z]).
exists (fun x => if x == z then Y - others else (x - z)^-1 *: part x); split.
- by rewrite /= mem_filter eqxx filter_uniq.
- by move=> x; case: eqP => [-> //|_]; rewrite -scalerAr eigen !scalerA mulrC.
rewrite big_cons eqxx big_filter -[RHS](subrK others); congr (_ + _).
by apply: eq_bigr => x /negPf ->.
Qed.

Theorem spectral_theorem : exists spectrum projector, spectral_resolution X spectrum projector.
Proof.
have [roots] := closed_field_poly_normal (char_poly X).
rewrite (monicP (char_poly_monic X)) scale1r => factored.
have /split_into_eigenspaces : \prod_(z <- roots) (X - z%:M) * 1 = 0.
  rewrite mulr1 -[RHS](Cayley_Hamilton X) factored rmorph_prod; apply: eq_bigr => z _.
  by rewrite rmorphB /= horner_mx_X horner_mx_C.
case=> spectrum [part [distinct eigen total]].
exists [seq x <- spectrum | x \is Num.real], part; split=> // [x|x|].
- by rewrite mem_filter => /andP[].
- rewrite mem_filter => /andP[real listed].
  have square : dag (part x) * part x = dag (part x).
    rewrite -[RHS]mulr1 -total (bigD1_seq x) //= mulrDr mulr_sumr big1 ?addr0 // => y other.
    by apply: eigen_orthogonal (eigen x) (eigen y) _; rewrite conj_Creal // eq_sym.
  by rewrite -[RHS]dag_dag -{2}square dag_mul dag_dag.
rewrite big_filter big_mkcond -total; apply: eq_bigr => x _.
by case: ifPn => // /(eigen_nonreal (eigen x)).
Qed.
End Hermitian.

Section Resolution.
Variables (X : operator) (spectrum : seq C) (projector : C -> operator).
Hypothesis resolution : spectral_resolution X spectrum projector.

Lemma projector_psd x : x \in spectrum -> positive_semidefinite (projector x).
Proof. by move/(projector_square resolution) <-; apply: psd_dag_mul. Qed.

(* Y is the function f of X. *)
Lemma spectral_sum Y (f : C -> C) : (forall x, Y * projector x = f x *: projector x) ->
  Y = \sum_(x <- spectrum) f x *: projector x.
Proof. by move=> eigen; rewrite -[Y]mulr1 -(projectors_sum resolution) mulr_sumr; apply: eq_bigr. Qed.

Lemma spectral_trace Y (f : C -> C) : (forall x, Y * projector x = f x *: projector x) ->
  \tr Y = \sum_(x <- spectrum) f x * \tr (projector x).
Proof. by move/spectral_sum ->; rewrite raddf_sum; apply: eq_bigr => x _; apply: mxtraceZ. Qed.
End Resolution.

Lemma form_le_trace (P : operator) v : positive_semidefinite P -> inner v (P *m v) <= inner v v * \tr P.
Proof.
move=> P_psd; rewrite -(ger0_norm (P_psd.2 v)) -trace_outer_mul mxtrace_mulC.
apply: trace_mul_bound => //; split=> [|w]; first exact: inner_ge0.
rewrite outer_apply inner_scalel inner_scaler mulrA -normCKC [X in X <= _]mulrC.
rewrite (expr2 (inner v v)) -mulrA ler_wpM2l ?inner_ge0 //.
by have := cauchy_schwarz (psd_one C D) v w; rewrite !mul1mx.
Qed.

(* The norm of X is at most the 2k-th root of tr X^(2k). *)
Lemma norm_from_trace X k c : dag X = X -> (0 < k)%N -> 0 <= c ->
  \tr (X ^+ (2 * k)) <= c ^+ (2 * k) -> norm_at_most X c.
Proof.
move=> hermitian k_gt0 c_ge0 small; split=> // v.
have [spectrum [projector resolution]] := spectral_theorem hermitian.
have eigen j x := power_eigen j (projector_eigen resolution x).
have form (f : C -> C) : inner v ((\sum_(x <- spectrum) f x *: projector x) *m v) =
                         \sum_(x <- spectrum) f x * inner v (projector x *m v).
  elim/big_rec2: _ => [|x s Y _ <-]; first by rewrite mul0mx inner_zeror.
  by rewrite mulmxDl inner_addr -scalemxAl inner_scaler.
rewrite -inner_dag hermitian mulmxA mulmxE -expr2 (spectral_sum resolution (eigen 2%N)) form.
rewrite -[X in _ * inner _ X]mul1mx.
rewrite [1%:M](spectral_sum resolution (eigen 0%N)) form mulr_sumr !big_seq.
apply: ler_sum => x listed; rewrite mul1r -(projector_square resolution listed).
rewrite -mulmxE -mulmxA inner_dag; set w := projector x *m v.
have := inner_ge0 w; rewrite le0r => /orP[/eqP ->|positive]; first by rewrite !mulr0.
have square_ge0 : 0 <= x ^+ 2 by rewrite -realEsqr (spectrum_real resolution).
rewrite ler_pM2r // -(ler_pXn2r k_gt0) ?nnegrE ?(exprn_ge0 _ c_ge0) // -!exprM.
apply: le_trans small; rewrite -(ler_pM2l positive); apply: le_trans (form_le_trace _ _).
  by rewrite /w mulmxA mulmxE eigen -scalemxAl inner_scaler mulrC.
by rewrite mul2n -addnn exprD -{1}hermitian -dag_power; apply: psd_dag_mul.
Qed.
End Spectral.
