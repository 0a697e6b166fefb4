(* The running time in Lemma 5.12: the program [sample_draw] has the law mu'. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section5 Cost TimedDraws.
From FermiGibbs Require Import CostRules Draws WordSampler TruncatedSampler.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Order.
Variable C : complex_numbers.
Notation event k := (1 - 2%:R ^- k : C).

Lemma event_ge0 k : 0 <= event k.
Proof. by rewrite subr_ge0 -natrX invf_le1 ?ler1n ?ltr0n expn_gt0. Qed.

Lemma eventS k : event k.+1 = 2%:R^-1 + 2%:R^-1 * event k.
Proof. by rewrite exprS invfM; move: (_ ^- k) => h; field; rewrite ?pnatr_eq0. Qed.

Lemma half_le_event k : 2%:R^-1 <= event k.+1.
Proof. by rewrite eventS lerDl mulr_ge0 ?event_ge0 // invr_ge0 ler0n. Qed.

Lemma event_gt0 k : 0 < event k.+1.
Proof. by rewrite (lt_le_trans _ (half_le_event k)) // invr_gt0 ltr0n. Qed.

Lemma sample_order_ensures k : ensures (sample_order C k) (fun t => (0 < k) <= t <= k)%N.
Proof.
elim: k => // k IH; split.
  by rewrite divr_ge0 ?event_ge0 ?invr_ge0 ?ler0n // ler_pdivrMr ?event_gt0 // mul1r half_le_event.
by case=> //; apply: ensures_bind IH _ => t /andP[].
Qed.

Lemma sample_order_mean k f :
  event k * mean (sample_order C k) f = \sum_(t <- iota 1 k) 2%:R ^- t * f t.
Proof.
elim: k f => [|k IH] f; first by rewrite big_nil invr1 subrr mul0r.
rewrite /= big_cons (iotaDl 1 1) big_map mean_bind /=.
under eq_bigr do rewrite exprS invfM -mulrA.
rewrite -mulr_sumr -(IH (fun t => f t.+1)) mulrDr !(mulrA (event k.+1)) (mulrBr (event k.+1)).
rewrite mulr1 (mulrCA (event k.+1)) (mulrAC (event k.+1)) mulfV ?lt0r_neq0 ?event_gt0 //.
rewrite mulr1 mul1r eventS.
by rewrite [_ + _ - _]addrC addKr -mulrA.
Qed.

Lemma sample_order_cost k : (cost (sample_order C k) <= k * k.+1)%N.
Proof.
elim: k => // k IH; rewrite /= max0n.
have : (cost (let! t := sample_order C k in Return t.+1) <= cost (sample_order C k) + 0)%N.
  exact: cost_bind (sample_order_ensures k) _.
by move: (cost (bind _ _)) (cost (sample_order C k)) IH => a b; clear; nia.
Qed.
End Order.

Section DrawSampler.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Variables (S : seq (site_of sys)) (i : site_of sys).
Hypothesis hot : admissible sys N beta.
Notation given := (run_with sys N beta).
Notation m := (size (terms sys)).

Lemma sample_draw_samples t_max :
  (0 < t_max)%N -> samples (sample_draw given S i t_max) (mu' given t_max S i).
Proof.
case: t_max => // k _; rewrite -sampler_law_is_mu' /sampler_law; split=> [|f].
  apply: ensures_bind (sample_order_ensures C k.+1) _ => t t_range.
  set outcomes := map _ (flatten _).
  have listed y : y \in (t, None) :: [seq (t, Some x.2.2) | x <- word_law given S i t] ->
      y \in outcomes.
    move=> y_in; rewrite /outcomes map_flatten -map_comp; apply/flatten_mapP.
    by exists t; rewrite ?mem_iota //= -!map_comp.
  apply: ensures_bind (sample_word_ensures N beta S i t) _ => -[x /(_ _ erefl) x_in|_].
    split; first exact: keep_is_probability hot x_in.
    case; apply: listed; last exact: mem_head.
    by rewrite inE; apply/orP; right; apply/mapP; exists x.
  exact/listed/mem_head.
rewrite mean_bind -[LHS](mulKf (lt0r_neq0 (event_gt0 C k))) sample_order_mean mulr_sumr.
rewrite big_flatten big_map; apply: eq_bigr => t _.
rewrite mean_bind sample_word_mean big_map !half_toE mulrA (mulrC _^-1).
under [RHS]eq_bigr do rewrite /= -(mulrA _ _ (f _)).
rewrite -mulr_sumr big_cons totalE !big_map; congr (_ * _).
rewrite [in RHS]/= mulrBl mul1r -addrA mulr_suml (addrC (- _)) -sumrB; congr (_ + _).
apply: eq_bigr => x _ /=.
by move: (keep _ _ _) (f (t, None)) (f (t, Some _)) x.1 => p a b c; ring.
Qed.

Lemma sample_draw_cost t_max :
  (0 < t_max)%N -> (cost (sample_draw given S i t_max) <= t_max * (t_max + m + 6))%N.
Proof.
move=> t_max_gt0; apply: (@leq_trans (t_max * t_max.+1 + (t_max * (m + 3) + t_max.+1))); last first.
  by move: (m) t_max_gt0; clear; nia.
apply: leq_trans (leq_add (sample_order_cost C t_max) (leqnn _)).
apply: cost_bind (sample_order_ensures C t_max) _ => t /andP[_ t_small].
apply: leq_trans (leq_add (leq_mul t_small (leqnn _)) (leqnn _)).
apply: leq_trans (leq_add (sample_word_cost N beta S i t) (leqnn _)).
by apply: cost_bind (sample_word_ensures N beta S i t) _ => -[x|] _ //=; rewrite addn1.
Qed.
End DrawSampler.

Theorem lemma_5_12_time (C : complex_numbers) (sys : system C) : lemma_5_12_time_statement sys.
Proof.
move=> beta delta t_max S i hot /andP[_ delta_lt1] /andP[rare _].
have t_max_gt0 : (0 < t_max)%N.
  by case: t_max rare => // /le_lt_trans /(_ delta_lt1); rewrite invr1 ltxx.
split; first exact: sample_draw_samples.
apply: leq_trans (sample_draw_cost _ _ _ _ t_max_gt0) _.
by rewrite leq_mul // leq_add2r leq_add2l few_terms.
Qed.
