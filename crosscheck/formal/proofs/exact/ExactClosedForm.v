(* The closed form of the exact sampler's criterion implies the criterion, when m = a/b.

   The u_t are the binomial series of (1 - y)^-r, with y = beta J m and r = 1/(2m). Such series
   multiply by adding their exponents. So the power 2a of a partial sum is at most a partial sum for
   the whole exponent b, and that is at most (1 - y)^-b. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import ExactWords ExactCriterion.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section BinomialSeries.
Variables (C : complex_numbers) (y : C).
Implicit Types r s : C.

(* Order t of (1 - y)^-r. *)
Fixpoint binomial_term r (t : nat) : C :=
  if t is k.+1 then binomial_term r k * y * (r + k%:R) / k.+1%:R else 1.

Definition binomial_sum r K := \sum_(t < K) binomial_term r t.

Let succ_neq0 t : t.+1%:R != 0 :> C. Proof. by rewrite pnatr_eq0. Qed.

Lemma binomial_term_succ r t : binomial_term r t.+1 * t.+1%:R = binomial_term r t * y * (r + t%:R).
Proof. exact: divfK. Qed.

Lemma vandermonde r s t :
  \sum_(k < t.+1) binomial_term r k * binomial_term s (t - k) = binomial_term (r + s) t.
Proof.
elim: t => [|t IH]; first by rewrite big_ord1 mulr1.
apply: (mulIf (succ_neq0 t)); rewrite binomial_term_succ -IH !mulr_suml.
rewrite (eq_bigr (fun k : 'I_t.+2 => binomial_term r k * k%:R * binomial_term s (t.+1 - k) +
    binomial_term r k * (binomial_term s (t.+1 - k) * (t.+1 - k)%:R))); last first.
  by move=> k _; rewrite natrB -1?ltnS //; ring.
rewrite big_split big_ord_recl [X in _ + X = _]big_ord_recr subnn !mulr0 mul0r.
rewrite [LHS]/GRing.add -/(GRing.add _ _) [X in X + _ = _]add0r [X in _ + X = _]addr0 -big_split.
apply: eq_bigr => k _; have k_le_t : (k <= t)%N by rewrite -ltnS.
rewrite lift0 subSS [nat_of_ord (widen_ord _ _)]/= subSn // !binomial_term_succ natrB //=.
by ring.
Qed.

Lemma binomial_term_shift r t : binomial_term r t.+1 * t.+1%:R = y * r * binomial_term (r + 1) t.
Proof.
elim: t => [|t IH]; rewrite binomial_term_succ; first by rewrite /= mul1r addr0 mulr1.
rewrite (canRL (mulfK (succ_neq0 t)) IH) /=; move: (succ_neq0 t); rewrite -addn1 natrD => nonzero.
by field.
Qed.

Lemma pascal r t : binomial_term (r + 1) t.+1 = y * binomial_term (r + 1) t + binomial_term r t.+1.
Proof.
apply: (mulIf (succ_neq0 t)); rewrite [RHS]mulrDl binomial_term_succ binomial_term_shift.
by rewrite -addn1 natrD; ring.
Qed.

Hypothesis y_ge0 : 0 <= y.

Lemma binomial_term_ge0 r : 0 <= r -> forall t, 0 <= binomial_term r t.
Proof.
by move=> r_ge0; elim=> [|t IH] /=; rewrite ?ler01 // !mulr_ge0 ?invr_ge0 ?addr_ge0 ?ler0n.
Qed.

Lemma binomial_sum_ge0 r K : 0 <= r -> 0 <= binomial_sum r K.
Proof. by move=> r_ge0; apply: sumr_ge0 => t _; apply: binomial_term_ge0. Qed.

Lemma binomial_sum_mul r s K K' : 0 <= r -> 0 <= s ->
  binomial_sum r K * binomial_sum s K' <= binomial_sum (r + s) (K + K').
Proof.
move=> r_ge0 s_ge0.
have triangle N : binomial_sum (r + s) N = \sum_(k < N) binomial_term r k * binomial_sum s (N - k).
  elim: N => [|N IH]; first by rewrite /binomial_sum !big_ord0.
  rewrite [LHS]big_ord_recr /= -/(binomial_sum _ _) IH -vandermonde.
  under [RHS]eq_bigr => k _ do rewrite (@subSn k N (ltn_ord k)) /binomial_sum big_ord_recr mulrDr.
  by rewrite big_split /= [in RHS]big_ord_recr /= subnn big_ord0 mulr0 addr0.
rewrite triangle big_split_ord /= mulr_suml ler_wpDr //.
  by apply: sumr_ge0 => k _; rewrite mulr_ge0 ?binomial_term_ge0 ?binomial_sum_ge0.
apply: ler_sum => k _; rewrite ler_wpM2l ?binomial_term_ge0 //.
by apply: partial_sums_grow (binomial_term_ge0 s_ge0) _; rewrite -addnBAC ?leq_addl // ltnW.
Qed.

Lemma binomial_sum_power r K n : 0 <= r ->
  binomial_sum r K ^+ n <= binomial_sum (r *+ n) (K * n).+1.
Proof.
move=> r_ge0; elim: n => [|n IH]; first by rewrite muln0 /binomial_sum big_ord1.
rewrite exprS mulrS mulnS -addnS; apply: le_trans (binomial_sum_mul _ _ r_ge0 (mulrn_wge0 _ r_ge0)).
by rewrite ler_wpM2l ?binomial_sum_ge0.
Qed.

Lemma binomial_sum_whole (b : nat) K : y <= 1 -> binomial_sum b%:R K.+1 * (1 - y) ^+ b <= 1.
Proof.
move=> y_le1; elim: b => [|b IH].
  rewrite mulr1 /binomial_sum big_ord_recl big1 ?addr0 // => t _.
  by apply: (mulIf (succ_neq0 t)); rewrite lift0 binomial_term_shift mulr0 !mul0r.
apply: le_trans IH; rewrite exprS mulrA ler_wpM2r ?exprn_ge0 ?subr_ge0 //.
rewrite mulrBr mulr1 lerBlDr -[b.+1]addn1 natrD {1 2}/binomial_sum !big_ord_recl -addrA.
rewrite lerD2l; under eq_bigr => t _ do rewrite lift0 pascal.
rewrite big_split /= [X in X <= _]addrC lerD2l -mulr_sumr mulrC ler_wpM2r //.
by apply: partial_sums_grow (leqnSn K); apply: binomial_term_ge0; rewrite addr_ge0 ?ler0n ?ler01.
Qed.
End BinomialSeries.

Section Result.
Variables (C : complex_numbers) (sys : system C).

Theorem exact_closed_form : exact_closed_form_statement sys.
Proof.
move=> beta kappa J a b parameters m node_ratio base_gt0 closed_form K.
have m_gt0 : 0 < m := spread_gt0 parameters; have [beta_ge0 /andP[kappa_gt0 _] _] := parameters.
have y_ge0 : 0 <= beta * J * m by rewrite mulr_ge0 ?(ltW m_gt0) // mulr_ge0 ?(J_ge0 parameters).
have := lt0r_neq0 m_gt0; rewrite {1}node_ratio mulf_eq0 invr_eq0 negb_or => /andP[a_neq0 b_neq0].
pose r := (2%:R * m)^-1; have r_ge0 : 0 <= r by rewrite invr_ge0 mulr_ge0 ?ler0n // ltW.
have -> : \sum_(t < K) length_mass (run_with sys 1 beta) kappa J t =
          binomial_sum (beta * J * m) r K.
  apply: eq_bigr => -[t /= _] _; elim: t => // t IH; rewrite length_mass_succ IH -/m.
  apply: (canLR (mulfK _)); first by rewrite pnatr_eq0.
  rewrite binomial_term_succ; move: (binomial_term _ r t) => z; rewrite /r.
  by move: (m) (lt0r_neq0 m_gt0) => x nonzero; field.
have exponent : r *+ (2 * a) = b%:R.
  by rewrite -[r *+ _]mulr_natr natrM /r node_ratio; field; rewrite a_neq0 b_neq0.
have sum_gt0 : 0 < 1 + kappa by rewrite addr_gt0 ?ltr01.
rewrite -ler_pdivlMl // [_^-1 * _]mulrC -(@ler_pXn2r _ a); first last.
- by rewrite nnegrE divr_ge0 ?ler0n // ltW.
- by rewrite nnegrE exprn_ge0 ?binomial_sum_ge0.
- by rewrite lt0n -(pnatr_eq0 C).
rewrite -exprM; apply: le_trans (binomial_sum_power y_ge0 _ _ r_ge0) _.
rewrite exponent -(ler_pM2r (exprn_gt0 b base_gt0)); apply: le_trans closed_form.
by apply: binomial_sum_whole; rewrite // -subr_ge0 ltW.
Qed.
End Result.
