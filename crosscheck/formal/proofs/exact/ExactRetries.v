(* Means of numbers under laws that may fail, and the loop that repeats an attempt until it is
   accepted. If each attempt is nearly right, and is accepted often enough, so is the loop. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms.
From FermiGibbs Require Import Limits ExactLaws.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Retries.
Variables (C : complex_numbers) (sys : system C) (beta : C).
Notation given := (run_with sys 1 beta).
Implicit Types A B : eqType.

Definition expect A (law : seq (C * A)) (f : A -> C) := \sum_(x <- law) x.1 * f x.2.

Lemma expect_surely A (a : A) f : expect (surely given a) f = f a.
Proof. by rewrite /expect big_seq1 mul1r. Qed.

Lemma expect_coin p f : expect (coin given p) f = p * f true + (1 - p) * f false.
Proof. by rewrite /expect big_cons big_seq1. Qed.

Lemma expect_and_then A B (law : seq (C * A)) (next : A -> seq (C * B)) f :
  expect (and_then given law next) f = expect law (fun x => expect (next x) f).
Proof.
rewrite /expect big_allpairs_dep; apply: eq_bigr => x _.
by rewrite mulr_sumr; apply: eq_bigr => y _; rewrite mulrA.
Qed.

Lemma eq_expect A (law : seq (C * A)) f g : f =1 g -> expect law f = expect law g.
Proof. by move=> same; apply: eq_bigr => x _; rewrite same. Qed.

Lemma expect_add A (law : seq (C * A)) f g :
  expect law (fun x => f x + g x) = expect law f + expect law g.
Proof. by rewrite -big_split; apply: eq_bigr => x _; rewrite mulrDr. Qed.

Lemma expect_mulr A (law : seq (C * A)) f c : expect law (fun x => f x * c) = expect law f * c.
Proof. by rewrite mulr_suml; apply: eq_bigr => x _; rewrite mulrA. Qed.

Lemma expect_one A (law : seq (C * A)) : expect law (fun=> 1) = \sum_(x <- law) x.1.
Proof. by apply: eq_bigr => x _; rewrite mulr1. Qed.

Lemma expect_size A (P : A -> Prop) law f e : sublaw P law -> 0 <= e ->
  (forall x, P x -> `|f x| <= e) -> `|expect law f| <= e.
Proof.
move=> [outcomes mass] e_ge0 small; apply: le_trans (ler_norm_sum _ _ _) _.
apply: le_trans (ler_piMl e_ge0 mass); rewrite mulr_suml big_seq [X in _ <= X]big_seq.
by apply: ler_sum => x /outcomes[? /small ?]; rewrite normrM ger0_norm // ler_wpM2l.
Qed.

Lemma expect_close A (P : A -> Prop) law f g e : sublaw P law -> 0 <= e ->
  (forall x, P x -> `|f x - g x| <= e) -> `|expect law f - expect law g| <= e.
Proof.
move=> is_law e_ge0 /(expect_size is_law e_ge0); rewrite /expect -sumrB.
by under eq_bigr do rewrite mulrBr.
Qed.

Lemma small_product (x y e : C) : `|x| <= e -> `|y| <= 1 -> `|x * y| <= e.
Proof. by move=> small unit; apply: le_trans small; rewrite normrM ler_piMr. Qed.

Lemma small_sum (x y a b : C) : `|x| <= a -> `|y| <= b -> `|x + y| <= a + b.
Proof. by move=> x_le y_le; apply: le_trans (ler_normD _ _) (lerD x_le y_le). Qed.

Section Loop.
Variables (A : eqType) (P : A -> Prop) (law : seq (C * option A)).
Hypothesis is_law : sublaw (oapp P True) law.

Lemma sublaw_until_accepted tries : sublaw P (until_accepted given law tries).
Proof.
elim: tries => [|tries IH]; first exact: sublaw_nil.
by apply: sublaw_and_then is_law _ => -[a /= good|_]; [apply: sublaw_surely | apply: IH].
Qed.

(* y is the value of a rejection, and f the mean that the loop should have. *)
Lemma until_accepted_close g (f accepted least e : C) tries :
  (forall a, P a -> `|g a| <= 1) -> `|f| <= 1 -> 0 < least -> least <= accepted <= 1 -> 0 <= e ->
  (forall y, `|y| <= 1 -> `|expect law (oapp g y) - (accepted * f + (1 - accepted) * y)| <= e) ->
  `|expect (until_accepted given law tries) g - f| <= (1 - least) ^+ tries + e / least.
Proof.
move=> g_small f_small least_gt0 /andP[often at_most_1] e_ge0 one_attempt.
elim: tries => [|tries IH].
  by rewrite /expect big_nil sub0r normrN ler_wpDr // divr_ge0 // ltW.
have /one_attempt := expect_size (sublaw_until_accepted tries) ler01 g_small.
rewrite /= expect_and_then; move E: (expect _ g) IH => y IH close.
rewrite (@eq_expect _ _ _ (oapp g y)) => [|[a|] //]; last exact: expect_surely.
have -> : (1 - least) ^+ tries.+1 + e / least = e + (1 - least) * ((1 - least) ^+ tries + e / least).
  by rewrite exprS; move: (_ ^+ tries) => p; field; apply: lt0r_neq0.
apply: le_trans (ler_distD _ _ _) (lerD close _).
have -> : accepted * f + (1 - accepted) * y - f = (1 - accepted) * (y - f) by ring.
by rewrite normrM; apply: ler_pM IH => //; rewrite ger0_norm ?subr_ge0 // lerB.
Qed.
End Loop.

Lemma rejections_vanish (least : C) : 0 < least -> least <= 1 -> tends (fun K => (1 - least) ^+ K) 0.
Proof.
move=> least_gt0 at_most_1; have rest_ge0 : 0 <= 1 - least by rewrite subr_ge0.
have bernoulli K : K%:R * least * (1 - least) ^+ K <= 1 - (1 - least) ^+ K.
  elim: K => [|K IH]; first by rewrite !mul0r subrr.
  apply: le_trans (ler_wpM2l _ (ler_wiXn2l rest_ge0 _ (leqnSn K))) _.
  - by rewrite mulr_ge0 ?ler0n ?ltW.
  - by rewrite gerDl oppr_le0 ltW.
  rewrite exprS -addn1 natrD; move: (_ ^+ K) IH => p.
  by rewrite -(lerD2r (least * p)); congr (_ <= _); ring.
move=> eps eps_gt0; have scale_gt0 := mulr_gt0 least_gt0 eps_gt0.
have [|K0 large] := @archimedean C (least * eps)^-1; first by rewrite invr_ge0 ltW.
exists K0.+1 => K late; have K_gt0 : 0 < K%:R :> C by rewrite ltr0n (leq_trans _ late).
rewrite subr0 ger0_norm ?exprn_ge0 // -(ler_pM2l (mulr_gt0 K_gt0 least_gt0)).
apply: le_trans (bernoulli K) (@le_trans _ _ 1 _ _ _ _); first by rewrite gerDl oppr_le0 exprn_ge0.
by rewrite -mulrA -ler_pdivrMr // div1r (le_trans large) // ler_nat ltnW.
Qed.
End Retries.
