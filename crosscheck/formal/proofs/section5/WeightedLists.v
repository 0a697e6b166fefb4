(* Sums against a list of weighted outcomes, and the inequalities for squares that the analysis of
   the tree walk needs. The weights need not add up to 1. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Squares.
Variable C : numClosedFieldType.
Implicit Types x y : C.

Lemma conj_add x y : (x + y)^* = x^* + y^*. Proof. exact: rmorphD. Qed.
Lemma conj_opp x : (- x)^* = - x^*. Proof. exact: rmorphN. Qed.
Lemma conj_mul x y : (x * y)^* = x^* * y^*. Proof. exact: rmorphM. Qed.

Lemma square_ge0 x : 0 <= `|x| ^+ 2.
Proof. exact: exprn_ge0. Qed.

Lemma square_of_sum x y : `|x + y| ^+ 2 = `|x| ^+ 2 + (y^* * x + y * x^*) + `|y| ^+ 2.
Proof. by rewrite !normCK conj_add; move: x^* y^* => x' y'; ring. Qed.

Lemma square_of_sum_le (j : nat) x y :
  j%:R * `|x + y| ^+ 2 <= j.+1%:R * (`|x| ^+ 2 + j%:R * `|y| ^+ 2).
Proof.
rewrite -subr_ge0 (_ : _ - _ = `|x - j%:R * y| ^+ 2) ?square_ge0 //.
rewrite !normCK !conj_add conj_opp conj_mul conjC_nat [j.+1%:R]mulrS.
by move: x^* y^* (j%:R : C) => x' y' k; ring.
Qed.

(* A chance of 1 / t, tried k t times. *)
Lemma misses_halve (t k : nat) : (0 < t)%N -> (1 - t%:R^-1) ^+ (t * k) <= 2%:R ^- k :> C.
Proof.
move=> t_gt0; have t_neq0 : t%:R != 0 :> C by rewrite pnatr_eq0 -lt0n.
have : 0 <= t%:R^-1 :> C by rewrite invr_ge0 ler0n.
have : 0 <= 1 - t%:R^-1 :> C by rewrite subr_ge0 invf_le1 ?ltr0n ?ler1n.
move: (mulfV t_neq0); move: (t%:R^-1) => x inverse miss_ge0 x_ge0.
have bernoulli m : (1 - x) ^+ m * (1 + m%:R * x) <= 1.
  elim: m => [|m IH]; first by rewrite expr0 mul0r addr0 mulr1.
  apply: le_trans IH; rewrite exprSr -mulrA ler_wpM2l ?exprn_ge0 // -subr_ge0.
  rewrite (_ : _ - _ = m.+1%:R * (x * x)) ?mulr_ge0 ?ler0n //.
  by rewrite [m.+1%:R]mulrS; move: (m%:R : C) => y; ring.
rewrite exprM -exprVn; apply: lerXn2r; rewrite ?nnegrE ?invr_ge0 ?exprn_ge0 ?ler0n //.
by rewrite -[2%:R^-1]mul1r ler_pdivlMr ?ltr0n //; have := bernoulli t; rewrite inverse.
Qed.
End Squares.

Section Sums.
Variables (C : numClosedFieldType) (T : Type).
Implicit Types (law : seq (C * T)) (f g : T -> C).

Definition weighed law f : C := \sum_(x <- law) x.1 * f x.2.
Definition total_weight law : C := weighed law (fun=> 1).
Definition tilt g law := [seq (x.1 * g x.2, x.2) | x <- law].

Lemma weighed_ext law f g : (forall x, f x = g x) -> weighed law f = weighed law g.
Proof. by move=> same; apply: eq_bigr => x _; rewrite same. Qed.

Lemma weighed_nil f : weighed [::] f = 0.
Proof. exact: big_nil. Qed.

Lemma weighed_sure x f : weighed [:: (1, x)] f = f x.
Proof. by rewrite /weighed big_seq1 mul1r. Qed.

Lemma weighed_cat law law' f : weighed (law ++ law') f = weighed law f + weighed law' f.
Proof. exact: big_cat. Qed.

Lemma weighed_tilt g law f : weighed (tilt g law) f = weighed law (fun x => g x * f x).
Proof. by rewrite /weighed big_map; apply: eq_bigr => x _; rewrite mulrA. Qed.

Lemma weighedD law f g : weighed law (fun x => f x + g x) = weighed law f + weighed law g.
Proof. by rewrite -big_split; apply: eq_bigr => x _; rewrite mulrDr. Qed.

Lemma weighedB law f g : weighed law (fun x => f x - g x) = weighed law f - weighed law g.
Proof. by rewrite -sumrB; apply: eq_bigr => x _; rewrite mulrBr. Qed.

Lemma weighedZ law a f : weighed law (fun x => a * f x) = a * weighed law f.
Proof. by rewrite mulr_sumr; apply: eq_bigr => x _; rewrite mulrCA. Qed.

Lemma weighed_const law a : weighed law (fun=> a) = a * total_weight law.
Proof. by rewrite -weighedZ mulr1. Qed.
End Sums.

Section Inequalities.
Variables (C : numClosedFieldType) (T : eqType).
Implicit Types (law : seq (C * T)) (f g : T -> C).

(* No weight is negative, and every outcome has the property. *)
Definition carried_by (P : T -> Prop) law := forall x, x \in law -> 0 <= x.1 /\ P x.2.

Lemma carried_weaken (P Q : T -> Prop) law :
  carried_by P law -> (forall x, P x -> Q x) -> carried_by Q law.
Proof. by move=> on_P PQ x /on_P[? /PQ]. Qed.

Lemma carried_tilt (P : T -> Prop) g law :
  carried_by P law -> (forall x, P x -> 0 <= g x) -> carried_by P (tilt g law).
Proof. by move=> on_P g_ge0 _ /mapP[x /on_P[x_ge0 Px] ->]; rewrite /= mulr_ge0 ?g_ge0. Qed.

Variables (P : T -> Prop) (law : seq (C * T)).
Hypothesis on_P : carried_by P law.

Lemma weighed_le f g : (forall x, P x -> f x <= g x) -> weighed law f <= weighed law g.
Proof.
move=> le; rewrite /weighed !big_seq; apply: ler_sum => x /on_P[x_ge0 /le].
exact: ler_wpM2l.
Qed.

Lemma weighed_eq f g : (forall x, P x -> f x = g x) -> weighed law f = weighed law g.
Proof. by move=> same; apply: eq_big_seq => x /on_P[_ /same ->]. Qed.

Lemma weighed_ge0 f : (forall x, P x -> 0 <= f x) -> 0 <= weighed law f.
Proof. by move/(@weighed_le (fun=> 0)); rewrite weighed_const mul0r. Qed.

Lemma weighed_norm f g : (forall x, P x -> `|f x| <= g x) -> `|weighed law f| <= weighed law g.
Proof.
move=> le; apply: le_trans (ler_norm_sum _ _ _) _; rewrite /weighed !big_seq.
by apply: ler_sum => x /on_P[x_ge0 /le small]; rewrite normrM (ger0_norm x_ge0) ler_wpM2l.
Qed.

Lemma weighed_square f a : weighed law (fun x => `|f x + a| ^+ 2) =
  weighed law (fun x => `|f x| ^+ 2) + (a^* * weighed law f + a * (weighed law f)^*) +
  `|a| ^+ 2 * total_weight law.
Proof.
rewrite (weighed_ext _ (fun x => square_of_sum (f x) a)) !weighedD weighed_const !weighedZ.
congr (_ + (_ + _ * _) + _); rewrite rmorph_sum; apply: eq_big_seq => x /on_P[x_ge0 _].
by rewrite -[in LHS](geC0_conj x_ge0) -conj_mul.
Qed.

Lemma least_squares f m a : weighed law f = m * total_weight law ->
  weighed law (fun x => `|f x - m| ^+ 2) <= weighed law (fun x => `|f x - a| ^+ 2).
Proof.
move=> is_mean.
rewrite [X in _ <= X](@weighed_ext _ _ _ _ (fun x => `|f x - m + (m - a)| ^+ 2)); last first.
  by move=> x; rewrite addrA subrK.
rewrite [X in _ <= X]weighed_square weighedB weighed_const is_mean subrr conjC0 !mulr0 !addr0 lerDl.
by rewrite mulr_ge0 ?square_ge0 // weighed_ge0 // => *; apply: ler01.
Qed.

(* Jensen's inequality gains something if at least half of the weight stays at a. *)
Lemma lazy_jensen a f : 2%:R * total_weight law <= 1 ->
  `|weighed law f + a| ^+ 2 <=
  `|a| ^+ 2 + weighed law (fun x => `|f x + a| ^+ 2 - `|a| ^+ 2 - 2%:R^-1 * `|f x| ^+ 2).
Proof.
move=> lazy; set m := weighed law f; rewrite -subr_ge0.
have -> : `|a| ^+ 2 + weighed law (fun x => `|f x + a| ^+ 2 - `|a| ^+ 2 - 2%:R^-1 * `|f x| ^+ 2) -
    `|m + a| ^+ 2 =
    2%:R^-1 * weighed law (fun x => `|f x - (m + m)| ^+ 2) +
    (1 - 2%:R * total_weight law) * `|m| ^+ 2.
  rewrite !weighedB weighed_const weighedZ !weighed_square -/m.
  move: (weighed _ (fun x => _ ^+ 2)) (total_weight _) => Q W; rewrite !normCK conj_opp !conj_add.
  by move: m^* a^* => m' a'; move: (m) => x; field.
apply: addr_ge0; apply: mulr_ge0; rewrite ?subr_ge0 ?invr_ge0 ?ler0n ?square_ge0 //.
by apply: weighed_ge0 => x _; apply: square_ge0.
Qed.
End Inequalities.
