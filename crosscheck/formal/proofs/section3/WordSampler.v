(* The running time in Corollary 3.3: the program [sample_word] has the law [word_law].

   Each letter costs one pass over the terms of H, and there are at most 2n (d + 1) of those. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Cost TimedDraws.
From FermiGibbs Require Import CostRules Taylor WordLaw.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Lemma few_terms (C : complex_numbers) (sys : system C) :
  (size (terms sys) <= (modes sys).*2 * (degree sys + 1))%N.
Proof.
apply: (@leq_trans (\sum_(a <- terms sys) \sum_(k : site_of sys | k \in supp a.2) 1)).
  rewrite -sum1_size big_seq [X in (_ <= X)%N]big_seq; apply: leq_sum => a.
  case/terms_are_local => _ _ + _; case: (supp a.2) => // k rest _.
  by rewrite (bigD1 k) ?mem_head.
rewrite (exchange_big_dep xpredT) //= -[X in (X * _)%N]card_ord -sum_nat_const.
by apply: leq_sum => k _; rewrite sum1_count terms_on_site.
Qed.

Section Pick.
Variables (C : complex_numbers) (T : eqType) (chance : C) (default : T).

Definition pick_word (words : seq T) : program C (option (C * T)) :=
  if words is _ :: rest
  then Uniform (size rest) (fun k => Return (Some (chance / (size words)%:R, nth default words k)))
  else Return None.

Lemma pick_word_cost words : (cost (pick_word words) <= 1)%N.
Proof. by case: words => //= _ rest; rewrite big1_eq. Qed.

Lemma pick_word_ensures words :
  ensures (pick_word words) (fun result => forall y, result = Some y -> y \in spread chance words).
Proof.
case: words => // first rest k small _ [<-].
by apply/mapP; exists (nth default (first :: rest) k) => //; apply: mem_nth.
Qed.

Lemma pick_word_mean words f :
  chance * (mean (pick_word words) f - f None) =
  \sum_(y <- spread chance words) y.1 * (f (Some y) - f None).
Proof.
case: words => [|first rest]; first by rewrite big_nil subrr mulr0.
rewrite /spread big_map (big_nth default) big_mkord /= -mulr_sumr sumrB sumr_const card_ord.
by rewrite -(mulr_natr (f None)) -mulrA (mulrC _^-1) mulrBl mulfK ?pnatr_eq0.
Qed.
End Pick.

Section WordSampler.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Variables (S : seq (site_of sys)) (i : site_of sys).
Notation d := (degree sys).
Notation m := (size (terms sys)).
Notation given := (run_with sys N beta).
Notation words := (word_law given S i).
Notation sample := (sample_word given S i).
Notation P t := (share sys t (2 * t * d)).

Definition next_letter t (shorter : option (C * (C * string_of sys))) :=
  Tick m.+1 (if shorter is Some (chance, x) then
    Coin (P t) (fun in_T1 =>
      pick_word (chance * (if in_T1 then P t else 1 - P t)) x
                (if in_T1 then by_commutator given S i t x else by_product given S i t x))
  else Return None).

Lemma sample_wordS t : sample t.+1 = bind (sample t) (next_letter t).
Proof. by []. Qed.

Lemma other_share t : share sys t (d + 1) = 1 - P t.
Proof. by rewrite -(shares_sum sys t) addrC addKr. Qed.

Lemma sample_word_ensures t :
  ensures (sample t) (fun result => forall x, result = Some x -> x \in words t).
Proof.
elim: t => [_ [<-]|t IH]; first exact: mem_head.
rewrite sample_wordS; apply: ensures_bind IH _ => -[[chance x] /(_ _ erefl) x_in|//].
split; first by rewrite -(subr_ge0 (P t)) -other_share !divr_ge0 ?ler0n.
move=> in_T1; apply: ensures_weaken (pick_word_ensures _ _ _) _ => result + y => /[apply] y_in.
rewrite word_lawS; apply/flatten_mapP; exists (chance, x) => //.
by rewrite mem_cat other_share; case: in_T1 y_in => ->; rewrite ?orbT.
Qed.

Lemma sample_word_mean t f :
  mean (sample t) f = f None + \sum_(x <- words t) x.1 * (f (Some x) - f None).
Proof.
elim: t f => [|t IH] f; first by rewrite big_seq1 mul1r addrC subrK.
rewrite sample_wordS mean_bind IH word_lawS big_flatten big_map; congr (_ + _).
apply: eq_bigr => -[chance x] _; rewrite big_cat other_share -!(pick_word_mean _ x) /=.
by set a := mean _ _; set b := mean _ _; move: a b (P t) (f None) => a b p c; ring.
Qed.

Lemma sample_word_cost t : (cost (sample t) <= t * (m + 3))%N.
Proof.
elim: t => // t IH; rewrite sample_wordS mulSnr; apply: leq_trans (leq_add IH (leqnn _)).
apply: cost_bind (sample_word_ensures t) _ => result _.
rewrite /= addSnnS leq_add2l; case: result => // -[chance x] /=.
by rewrite 2!ltnS geq_max !pick_word_cost.
Qed.
End WordSampler.

Theorem corollary_3_3_time (C : complex_numbers) (sys : system C) :
  corollary_3_3_time_statement sys.
Proof.
move=> N beta S i t; split; [split|].
- apply: ensures_weaken (sample_word_ensures N beta S i t) _ => -[x /(_ _ erefl) x_in|//].
  by rewrite /= inE -map_comp; apply/orP; right; apply/mapP; exists x.
- move=> f; rewrite sample_word_mean big_cons big_map /= mulrBl mul1r -addrA mulr_suml.
  by congr (_ + _); rewrite addrC -sumrB; apply: eq_bigr => x _; rewrite mulrBr.
by rewrite (leq_trans (sample_word_cost _ _ _ _ _)) // leq_mul // leq_add2r few_terms.
Qed.
