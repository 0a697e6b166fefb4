(* The rules for the programs of Cost.v: what they ensure, their means and their costs. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Cost.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Lemma lg_above k : (k < 2 ^ lg k)%N.
Proof. exact: trunc_log_ltn. Qed.

Lemma lg_below k : (0 < k)%N -> (2 ^ lg k <= 2 * k)%N.
Proof. by move=> k_gt0; rewrite expnS leq_mul2l /= trunc_logP. Qed.

Section OneProgram.
Variables (C : complex_numbers) (A : Type).
Implicit Types (p : program C A) (P Q : A -> Prop) (f g : A -> C).

Lemma ensures_weaken p P Q : ensures p P -> (forall a, P a -> Q a) -> ensures p Q.
Proof.
move=> + weaker; elim: p => //= [bias p IH [coin holds]|top p IH holds k /holds /IH //].
by split=> // b; apply: IH.
Qed.

Lemma ensures_both p P Q : ensures p P -> ensures p Q -> ensures p (fun a => P a /\ Q a).
Proof.
elim: p => //= [bias p IH [coin has_P] [_ has_Q]|top p IH has_P has_Q k small].
  by split=> // b; apply: IH.
by apply: IH; [apply: has_P | apply: has_Q].
Qed.

Lemma mean_ext p f g : f =1 g -> mean p f = mean p g.
Proof.
move=> same; elim: p => //= [bias p IH|top p IH]; first by rewrite !IH.
by under eq_bigr do rewrite IH.
Qed.

Lemma mean_const p c : mean p (fun=> c) = c.
Proof.
elim: p => //= [bias p IH|top p IH]; first by rewrite !IH -mulrDl addrC subrK mul1r.
under eq_bigr do rewrite IH.
by rewrite sumr_const card_ord -(mulr_natr c) mulfK ?pnatr_eq0.
Qed.

Lemma mean_add p f g : mean p (fun a => f a + g a) = mean p f + mean p g.
Proof.
elim: p => //= [bias p IH|top p IH]; first by rewrite !IH !mulrDr addrACA.
by rewrite -mulrDl -big_split; under eq_bigr do rewrite IH.
Qed.

Lemma mean_scale p c f : mean p (fun a => c * f a) = c * mean p f.
Proof.
elim: p => //= [bias p IH|top p IH]; first by rewrite !IH mulrDr !(mulrCA c).
by rewrite mulrA mulr_sumr; under eq_bigr do rewrite IH.
Qed.

Lemma mean_sum p I (r : seq I) (f : I -> A -> C) :
  mean p (fun a => \sum_(i <- r) f i a) = \sum_(i <- r) mean p (f i).
Proof.
elim: r => [|i r IH].
  by rewrite big_nil -[RHS](mean_const p); apply: mean_ext => a; rewrite big_nil.
by rewrite big_cons -IH -mean_add; apply: mean_ext => a; rewrite big_cons.
Qed.

Lemma mean_le p P f g : ensures p P -> (forall a, P a -> f a <= g a) -> mean p f <= mean p g.
Proof.
move=> + below; elim: p => //= [bias p IH [/andP[ge0 le1] holds]|top p IH holds].
  by rewrite lerD // ler_wpM2l ?subr_ge0 ?IH.
by rewrite ler_wpM2r ?invr_ge0 ?ler0n // ler_sum // => k _; apply/IH/holds/leq_ord.
Qed.

Lemma mean_ext_on p P f g : ensures p P -> (forall a, P a -> f a = g a) -> mean p f = mean p g.
Proof. by move=> holds same; apply/le_anti; rewrite !(mean_le holds) // => a /same ->. Qed.

Lemma mean_norm p P f : ensures p P -> `|mean p f| <= mean p (fun a => `|f a|).
Proof.
elim: p => //= [bias p IH [/andP[ge0 le1] holds]|top p IH holds].
  rewrite -subr_ge0 in le1; apply: le_trans (ler_normD _ _) _.
  by rewrite !normrM (ger0_norm ge0) (ger0_norm le1) lerD // ler_wpM2l ?IH.
rewrite normf_div normr_nat ler_wpM2r ?invr_ge0 ?ler0n //.
by apply: le_trans (ler_norm_sum _ _ _) _; apply: ler_sum => k _; apply/IH/holds/leq_ord.
Qed.

Lemma computes_mean p a f : computes p a -> mean p f = f a.
Proof. by move=> result; rewrite -[RHS](mean_const p); apply: mean_ext_on result _ => _ ->. Qed.
End OneProgram.

Section Bind.
Variables (C : complex_numbers) (A B : Type).
Implicit Types (p : program C A) (next : A -> program C B) (P : A -> Prop) (Q : B -> Prop).

Lemma mean_bind p next f : mean (bind p next) f = mean p (fun a => mean (next a) f).
Proof.
elim: p => //= [bias p IH|top p IH]; first by rewrite !IH.
by under eq_bigr do rewrite IH.
Qed.

Lemma ensures_bind p next P Q :
  ensures p P -> (forall a, P a -> ensures (next a) Q) -> ensures (bind p next) Q.
Proof.
move=> + later; elim: p => //= [bias p IH [coin holds]|top p IH holds k /holds /IH //].
by split=> // b; apply: IH.
Qed.

Lemma cost_bind p next P k :
  ensures p P -> (forall a, P a -> cost (next a) <= k)%N -> (cost (bind p next) <= cost p + k)%N.
Proof.
move=> + later; elim: p => //= [j p IH /IH|bias p IH [_ holds]|top p IH holds].
- by rewrite -addnA leq_add2l.
- by rewrite addSn ltnS addn_maxl geq_max !leq_max !IH ?orbT.
rewrite addSn ltnS; apply/bigmax_leqP => j _; apply: leq_trans (IH _ (holds _ (leq_ord j))) _.
by rewrite leq_add2r (leq_bigmax j).
Qed.

Lemma computes_bind p next a Q : computes p a -> ensures (next a) Q -> ensures (bind p next) Q.
Proof. by move=> result later; apply: ensures_bind result _ => _ ->. Qed.

Lemma cost_bind_computes p next a :
  computes p a -> (cost (bind p next) <= cost p + cost (next a))%N.
Proof. by move=> result; apply: cost_bind result _ => _ ->. Qed.
End Bind.
