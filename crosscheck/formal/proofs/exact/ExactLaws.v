(* Laws that may fail, as the exact sampler's programs build them: their masses, their outcomes
   and their means, one draw after another. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Arguments and_then : simpl never.

Section Laws.
Variables (C : complex_numbers) (sys : system C) (beta : C).
Notation given := (run_with sys 1 beta).
Notation operator := 'M[C]_((last_row sys).+1).
Implicit Types A B : eqType.

(* The probabilities are not negative and sum to at most 1, and every outcome has the property. *)
Definition sublaw A (property : A -> Prop) (law : seq (C * A)) :=
  (forall x, x \in law -> 0 <= x.1 /\ property x.2) /\ \sum_(x <- law) x.1 <= 1.

Definition average A (law : seq (C * A)) (f : A -> operator) := \sum_(x <- law) x.1 *: f x.2.

Lemma total_as_sum A (law : seq (C * A)) : total_mass given law = \sum_(x <- law) x.1.
Proof. by elim: law => [|x law /= ->]; rewrite ?big_nil ?big_cons. Qed.

Lemma sublaw_nil A (P : A -> Prop) : sublaw P [::].
Proof. by split; rewrite // big_nil ler01. Qed.

Lemma sublaw_single A (P : A -> Prop) p x : 0 <= p <= 1 -> P x -> sublaw P [:: (p, x)].
Proof. by case/andP=> ? ? ?; split=> [y /[1!inE] /eqP -> //|]; rewrite big_seq1. Qed.

Lemma sublaw_surely A (P : A -> Prop) x : P x -> sublaw P [:: (1, x)].
Proof. by apply: sublaw_single; rewrite ler01 lexx. Qed.

Lemma sublaw_coin p : 0 <= p <= 1 -> sublaw (fun=> True) (coin given p).
Proof.
case/andP=> ? ?; split; last by rewrite big_cons big_seq1 /= addrC subrK.
by move=> x; rewrite !inE => /orP[] /eqP ->; rewrite /= ?subr_ge0.
Qed.

Lemma sublaw_slots A (r : seq A) (slots : nat) :
  (size r <= slots)%N -> sublaw (fun x => x \in r) [seq (1 / slots%:R, x) | x <- r].
Proof.
move=> enough; split; first by move=> _ /mapP[x ? ->]; rewrite /= div1r invr_ge0 ler0n.
rewrite big_map /= big_const_seq iter_addr_0 count_predT div1r.
case: slots enough => [|slots] enough; first by rewrite invr0 mul0rn ler01.
by rewrite -[_ *+ size r]mulr_natr ler_pdivrMl ?ltr0n // mulr1 ler_nat.
Qed.

Lemma sublaw_and_then A B (P : A -> Prop) (Q : B -> Prop) law next :
  sublaw P law -> (forall x, P x -> sublaw Q (next x)) -> sublaw Q (and_then given law next).
Proof.
move=> [outcomes mass] next_law; split.
  move=> _ /allpairsPdep[x [y [/outcomes[? /next_law[later _]] /later[? ?] ->]]].
  by split; first exact: mulr_ge0.
apply: le_trans mass; rewrite big_allpairs_dep big_seq [X in _ <= X]big_seq /=.
by apply: ler_sum => x /outcomes[? /next_law[_ ?]]; rewrite -mulr_sumr ler_piMr.
Qed.

Lemma average_nil A (f : A -> operator) : average [::] f = 0.
Proof. exact: big_nil. Qed.

Lemma average_single A p (x : A) f : average [:: (p, x)] f = p *: f x.
Proof. exact: big_seq1. Qed.

Lemma average_coin p f : average (coin given p) f = p *: f true + (1 - p) *: f false.
Proof. by rewrite /average big_cons big_seq1. Qed.

Lemma average_and_then A B (law : seq (C * A)) (next : A -> seq (C * B)) f :
  average (and_then given law next) f = average law (fun x => average (next x) f).
Proof.
rewrite /average big_allpairs_dep; apply: eq_bigr => x _.
by rewrite scaler_sumr; apply: eq_bigr => y _; rewrite scalerA.
Qed.

Lemma eq_average A (P : A -> Prop) law f g :
  sublaw P law -> (forall x, P x -> f x = g x) -> average law f = average law g.
Proof. by move=> [outcomes _] same; apply: eq_big_seq => x /outcomes[_ /same ->]. Qed.

Lemma average_mull A (law : seq (C * A)) X f : X * average law f = average law (fun x => X * f x).
Proof. by rewrite mulr_sumr; apply: eq_bigr => x _; rewrite scalerAr. Qed.

Lemma average_mulr A (law : seq (C * A)) X f : average law f * X = average law (fun x => f x * X).
Proof. by rewrite mulr_suml; apply: eq_bigr => x _; rewrite scalerAl. Qed.

Lemma average_scale A (law : seq (C * A)) c f :
  c *: average law f = average law (fun x => c *: f x).
Proof. by rewrite scaler_sumr; apply: eq_bigr => x _; rewrite !scalerA mulrC. Qed.

Lemma average_sub A (law : seq (C * A)) f g :
  average law f - average law g = average law (fun x => f x - g x).
Proof. by rewrite -sumrB; apply: eq_bigr => x _; rewrite scalerBr. Qed.
End Laws.
