(* The rules for means of polynomials and for chances, and what they say about finite laws. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Chance Limits.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Means.
Variables (C : complex_numbers) (index : finType) (m : nat -> C).
Notation couplings := (index -> C).
Implicit Types (f g : couplings -> C) (P Q : couplings -> Prop) (e : index -> nat) (J : couplings).

Lemma mean_of_zero : has_mean m (fun _ : couplings => 0) 0.
Proof.
have := mean_of_multiple 0 (mean_of_monomial m (fun _ : index => 0%N)).
by rewrite mul0r => /mean_of_same; apply=> J _; rewrite mul0r.
Qed.

(* Independence. *)
Lemma mean_of_product d (c : index -> 'I_d -> C) :
  has_mean m (fun J => \prod_A \sum_j c A j * J A ^+ j) (\prod_A \sum_j c A j * m j).
Proof.
apply: (mean_of_same
  (f := fun J => \sum_(e : {ffun index -> 'I_d}) \prod_A (c A (e A) * J A ^+ e A)));
  last by move=> J _; rewrite bigA_distr_bigA.
rewrite bigA_distr_bigA /=; elim: (index_enum _ : seq {ffun index -> 'I_d}) => [|e rest IH].
  by rewrite big_nil; apply: mean_of_same mean_of_zero _ => J _; rewrite big_nil.
rewrite big_cons big_split /=.
apply: mean_of_same (mean_of_sum (mean_of_multiple _ (mean_of_monomial m (fun A => e A))) IH) _.
by move=> J _; rewrite big_cons big_split.
Qed.

(* ---- Bounds on the size of a mean ---- *)

Definition mean_within f (b : C) := exists2 x, has_mean m f x & `|x| <= b.

Lemma within_same f g a b :
  mean_within f a -> (forall J, real_couplings J -> f J = g J) -> a <= b -> mean_within g b.
Proof.
by move=> [x mean small] same ab; exists x; [apply: mean_of_same same | apply: le_trans ab].
Qed.

Lemma within_multiple c f b : mean_within f b -> mean_within (fun J => c * f J) (`|c| * b).
Proof.
by move=> [x mean small]; exists (c * x); [apply: mean_of_multiple | rewrite normrM ler_wpM2l].
Qed.

Lemma within_sum (T : eqType) (r : seq T) (used : pred T) (f : T -> couplings -> C) (b : T -> C) :
  (forall t, t \in r -> used t -> mean_within (f t) (b t)) ->
  mean_within (fun J => \sum_(t <- r | used t) f t J) (\sum_(t <- r | used t) b t).
Proof.
elim: r => [_|t r IH each].
  exists 0; last by rewrite big_nil normr0.
  by apply: mean_of_same mean_of_zero _ => J _; rewrite big_nil.
have [y rest rest_small] := IH (fun u listed => each u (@mem_behead _ (t :: r) _ listed)).
rewrite big_cons; case is_used: (used t); last first.
  by exists y => //; apply: mean_of_same rest _ => J _; rewrite big_cons is_used.
have [x mean small] := each t (mem_head _ _) is_used.
exists (x + y); last exact: le_trans (ler_normD _ _) (lerD _ _).
by apply: mean_of_same (mean_of_sum mean rest) _ => J _; rewrite big_cons is_used.
Qed.

(* ---- Chances ---- *)

Lemma chance_weaken delta delta' P Q : fails_with_chance_at_most m delta P -> delta <= delta' ->
  (forall J, real_couplings J -> P J -> Q J) -> fails_with_chance_at_most m delta' Q.
Proof.
move=> [f [x [mean small witness]]] larger implies; exists f, x; split=> //;
  first exact: le_trans larger.
by move=> J real; have [f_ge0 good] := witness J real; split=> // /good; apply: implies.
Qed.

(* The union bound. *)
Lemma chance_and delta delta' P Q :
  fails_with_chance_at_most m delta P -> fails_with_chance_at_most m delta' Q ->
  fails_with_chance_at_most m (delta + delta') (fun J => P J /\ Q J).
Proof.
move=> [f [x [f_mean x_small for_P]]] [g [y [g_mean y_small for_Q]]].
exists (fun J => f J + g J), (x + y); split; [exact: mean_of_sum | exact: lerD |].
move=> J real; have [[f_ge0 to_P] [g_ge0 to_Q]] := (for_P J real, for_Q J real).
split=> [|small]; first exact: addr_ge0.
by split; [apply: to_P | apply: to_Q]; apply: le_lt_trans small; rewrite ?lerDl ?lerDr.
Qed.

Hypothesis light_tails : subgaussian m.

Lemma moment_ge0 k : 0 <= m k.
Proof.
have [m0 m1 _ step] := light_tails.
by case: k => [|[|k]]; rewrite ?m0 ?m1 ?ler01 //; case/andP: (step k).
Qed.

Lemma moment_step k : m k.+1 <= k%:R * m k.-1.
Proof.
have [_ m1 _ step] := light_tails.
by case: k => [|k]; [rewrite m1 mul0r | case/andP: (step k)].
Qed.

Lemma mean_of_conjugate f x : has_mean m f x -> has_mean m (fun J => (f J)^*) x^*.
Proof.
elim=> {f x} [e|f g x y _ f_mean _ g_mean|c f x _ mean|f g x _ mean same].
- rewrite geC0_conj; last by apply: prodr_ge0 => A _; apply: moment_ge0.
  apply: mean_of_same (mean_of_monomial m e) _ => J real.
  by rewrite conj_Creal // rpred_prod // => A _; rewrite rpredX.
- by rewrite rmorphD; apply: mean_of_same (mean_of_sum f_mean g_mean) _ => J _; rewrite rmorphD.
- by rewrite rmorphM; apply: mean_of_same (mean_of_multiple _ mean) _ => J _; rewrite rmorphM.
by apply: mean_of_same mean _ => J /same ->.
Qed.

Lemma markov f b t : mean_within f b -> 0 < t -> (forall J, real_couplings J -> 0 <= f J) ->
  fails_with_chance_at_most m (b / t) (fun J => f J < t).
Proof.
move=> [x mean small] t_gt0 f_ge0; exists (fun J => t^-1 * f J), (t^-1 * 'Re x); split.
- apply: mean_of_multiple; rewrite ReE mulrC.
  apply: mean_of_same (mean_of_multiple _ (mean_of_sum mean (mean_of_conjugate mean))) _ => J real.
  by rewrite mulrC -ReE; apply/Creal_ReP/ger0_real/f_ge0.
- by rewrite mulrC ler_pM2r ?invr_gt0 //; apply: le_trans (leif_Re_Creal x) small.
by move=> J /f_ge0 ge0; rewrite ltr_pdivrMl // mulr1 pmulr_rge0 ?invr_gt0.
Qed.
End Means.

Section FiniteLaws.
Variables (C : complex_numbers) (index : finType).

(* Laws whose moments tend to m. *)
Lemma finite_means_tend (T : nat -> finType) (weight value : forall K, T K -> C) m f x :
  (forall K t, value K t \is Num.real) ->
  (forall k, tends (fun K => \sum_t weight K t * value K t ^+ k) (m k)) ->
  has_mean m f x -> tends (fun K => @finite_mean C index _ (weight K) (value K) f) x.
Proof.
move=> real moments; elim=> {f x} [e|f g x y _ to_x _ to_y|c f x _ to_x|f g x _ to_x same].
- apply: (@tends_ext _ (fun K => \prod_A \sum_t weight K t * value K t ^+ e A)).
    by move=> K; rewrite bigA_distr_bigA; apply: eq_bigr => w _; rewrite big_split.
  elim: (index_enum index) => [|A rest IH].
    by rewrite big_nil; apply: tends_ext (tends_const 1) => K; rewrite big_nil.
  by rewrite big_cons; apply: tends_ext (tends_mul (moments _) IH) => K; rewrite big_cons.
- apply: tends_ext (tends_add to_x to_y) => K.
  by rewrite -big_split; apply: eq_bigr => w _; rewrite mulrDr.
- apply: tends_ext (tends_scale c to_x) => K.
  by rewrite mulr_sumr; apply: eq_bigr => w _; rewrite mulrCA.
by apply: tends_ext to_x => K; apply: eq_bigr => w _; rewrite same // => A.
Qed.

Section OneLaw.
Variables (T : finType) (weight value : T -> C) (f : (index -> C) -> C) (P : (index -> C) -> Prop).
Hypotheses (weight_ge0 : forall t, 0 <= weight t) (real : forall t, value t \is Num.real).
Hypothesis witness : forall J, real_couplings J -> 0 <= f J /\ (f J < 1 -> P J).

Let witness_at (w : {ffun index -> T}) := @witness (fun A => value (w A)) (fun A => real _).
Let product_ge0 (w : {ffun index -> T}) : 0 <= \prod_A weight (w A).
Proof. exact: prodr_ge0. Qed.

Lemma finite_mean_ge0 : 0 <= finite_mean weight value f.
Proof. by apply: sumr_ge0 => w _; rewrite mulr_ge0 ?(witness_at w).1. Qed.

Lemma finite_markov delta :
  finite_mean weight value f <= delta -> fails_with_probability_at_most weight value delta P.
Proof.
move=> small failures fail; apply: le_trans small; rewrite big_mkcond; apply: ler_sum => w _.
have [f_ge0 good] := witness_at w; case: ifP => [/fail bad|_]; last exact: mulr_ge0.
by rewrite ler_peMr // real_leNgt ?real1 ?ger0_real //; apply/negP => /good.
Qed.

Lemma finite_success : \sum_t weight t = 1 -> finite_mean weight value f < 1 ->
  exists2 J, real_couplings J & P J.
Proof.
move=> total; have [w /(witness_at w).2 good _|none] :=
  pickP (fun w : {ffun index -> T} => f (fun A => value (w A)) < 1).
  by exists (fun A => value (w A)) => // A.
rewrite le_gtF //; apply: (@le_trans _ _ (\prod_(A : index) \sum_t weight t));
  first by rewrite big1.
rewrite bigA_distr_bigA; apply: ler_sum => w _.
by rewrite ler_peMr // real_leNgt ?real1 ?none // ger0_real // (witness_at w).1.
Qed.
End OneLaw.

Theorem chance_bounds_probability : chance_bounds_probability_statement C index.
Proof.
move=> T weight value m delta P weight_ge0 real moments [f [x [mean small witness]]].
apply: (finite_markov weight_ge0 real witness); suff <- : x = finite_mean weight value f by [].
apply: tends_unique (tends_const _).
apply: (@finite_means_tend (fun=> T) (fun=> weight) (fun=> value)) mean => // k.
by rewrite moments; apply: tends_const.
Qed.
End FiniteLaws.
