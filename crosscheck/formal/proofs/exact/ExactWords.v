(* The exact sampler's words: u_t E[kappa^budget Lambda] is order t of M.

   A letter adds no more live sites than budget, and at most R - 1 of either, so the slots suffice.
   One more letter then applies the recursion of Lemma 3.1 in the mean. *)
From mathcomp Require Import all_ssreflect all_algebra zify ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import Limits Strings Taylor ExactLaws.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.

Section Counting.
Variable site_count : nat.
Implicit Types (S w : seq 'I_site_count) (s t : string site_count).

Lemma count_in_without S w i : uniq w -> i \in S -> i \in w ->
  count_in S w = (count_in (without i S) w).+1.
Proof.
move=> uniq_w i_in_S i_in_w; rewrite /count_in !(seq.permP (perm_to_rem i_in_w)) /=.
rewrite mem_without eqxx i_in_S; congr _.+1; apply: eq_in_count => k.
by rewrite mem_rem_uniq // mem_without => /andP[->].
Qed.

(* A site that both factors hold is not in the product. *)
Lemma count_in_shared S s t x : even_string s -> even_string t ->
  x \in S -> x \in supp s -> x \in supp t ->
  (count_in S (supp (multiply s t))).+2 <= count_in S (supp s) + count_in S (supp t).
Proof.
move=> even_s even_t x_in_S x_in_s x_in_t.
have absent : x \notin supp (multiply s t).
  have := odd_count_multiply (pred1 x) s t.
  by rewrite !count_uniq_mem ?even_string_uniq ?even_multiply // x_in_s x_in_t; case: (_ \in _).
rewrite (count_in_without _ x_in_S x_in_s) ?(count_in_without _ x_in_S x_in_t) ?even_string_uniq //.
rewrite addSn addnS !ltnS; apply: leq_trans (count_multiply_le _ _ _); apply/eq_leq/eq_in_count.
by move=> k; rewrite mem_without; case: eqP absent => // -> /negPf ->.
Qed.
End Counting.

Local Open Scope ring_scope.

Section Words.
Variables (C : complex_numbers) (sys : system C) (beta kappa J : C).
Hypothesis parameters : exact_parameters sys beta kappa J.
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation word := (word (modes sys).*2).
Notation operator := 'M[C]_((last_row sys).+1).
Notation given := (run_with sys 1 beta).
Notation R := (locality sys).
Notation m := (spread given kappa).
Notation u := (length_mass given kappa J).

Lemma kappa_gt0 : 0 < kappa.
Proof. by case: parameters => _ /andP[]. Qed.

Lemma kappa_power_bounds k : 0 <= kappa ^+ k <= 1.
Proof. by case: parameters => _ /andP[/ltW ? /ltW ?] _; rewrite exprn_ge0 ?exprn_ile1. Qed.

Lemma spread_gt0 : 0 < m.
Proof. by rewrite mulr_gt0 ?kappa_gt0 //= ltr0n subn_gt0 locality_at_least_2. Qed.

Lemma slots_factor_ge1 s : 1 <= 1 + 2%:R * m * s%:R.
Proof. by rewrite lerDl mulr_ge0 ?ler0n // mulr_ge0 ?ler0n ?(ltW spread_gt0). Qed.

(* ---- Picking a term ---- *)

Definition term_weight (a : C * string) := a.1 / kappa ^+ (size (supp a.2) - 1).

Lemma term_weight_ge0 a : a \in terms sys -> 0 <= term_weight a.
Proof. by move/term_nonnegative=> ?; rewrite divr_ge0 // exprn_ge0 // ltW // kappa_gt0. Qed.

Lemma coupling_as_sum x :
  coupling given kappa x = \sum_(a <- terms sys | x \in supp a.2) term_weight a.
Proof. by rewrite /coupling total_as_sum big_map big_filter. Qed.

Lemma coupling_ge0 x : 0 <= coupling given kappa x.
Proof. by rewrite coupling_as_sum big_seq_cond sumr_ge0 // => a /andP[/term_weight_ge0]. Qed.

Lemma J_ge0 : 0 <= J.
Proof.
have some_site : (0 < (modes sys).*2)%N by rewrite double_gt0 some_mode.
by case: parameters => _ _ /(_ (Ordinal some_site)); apply/le_trans/coupling_ge0.
Qed.

Lemma length_mass_succ t :
  u t.+1 = u t * (beta * J / 2%:R) * (1 + 2%:R * m * t%:R) / t.+1%:R.
Proof. by []. Qed.

Lemma length_mass_ge0 t : 0 <= u t.
Proof.
have [beta_ge0 _ _] := parameters; elim: t => [|t IH]; first exact: ler01.
rewrite length_mass_succ divr_ge0 ?ler0n // mulr_ge0 ?(le_trans ler01 (slots_factor_ge1 _)) //.
by rewrite mulr_ge0 // divr_ge0 ?ler0n // mulr_ge0 ?J_ge0.
Qed.

Lemma sublaw_pick x :
  sublaw (fun G : string => [/\ even_string G, x \in supp G & (2 <= size (supp G) <= R)%N])
         (pick_at given kappa J x).
Proof.
split.
  move=> _ /mapP[_ /mapP[a /[1!mem_filter] /andP[on_x is_term] ->] ->].
  split; first exact: divr_ge0 (term_weight_ge0 is_term) J_ge0.
  by have [_ /andP[? _] ? _] := terms_are_local is_term.
rewrite big_map -mulr_suml -(total_as_sum sys beta); have [_ _ /(_ x) bounded] := parameters.
have := J_ge0; rewrite le0r => /orP[/eqP ->|?]; first by rewrite invr0 mulr0 ler01.
by rewrite ler_pdivrMr // mul1r.
Qed.

(* If J is 0, so is every weight. *)
Lemma average_pick x (f : string -> operator) :
  J *: average (pick_at given kappa J x) f =
  \sum_(a <- terms sys | x \in supp a.2) term_weight a *: f a.2.
Proof.
rewrite /average !big_map big_filter scaler_sumr big_seq_cond [RHS]big_seq_cond.
apply: eq_bigr => a /andP[is_term on_x]; rewrite scalerA /= -/(term_weight a); congr (_ *: _).
have [J_zero|?] := eqVneq J 0; last by rewrite mulrC divfK.
have /eqP : coupling given kappa x = 0.
  by apply: le_anti; rewrite coupling_ge0 -J_zero andbT; case: parameters.
rewrite coupling_as_sum big_seq_cond psumr_eq0 => [|b /andP[/term_weight_ge0] //].
by move=> /allP /(_ a is_term); rewrite is_term on_x J_zero mul0r => /eqP ->.
Qed.

(* ---- The outcomes ---- *)

Variables (S : seq site) (i : site).
Hypothesis i_in_S : i \in S.
Notation S' := (without i S).
Notation live s := (count_in S' (supp s)).

Definition good_word t (w : word) :=
  [/\ even_string w.1, inside S (supp w.1), (live w.1 <= w.2)%N & (w.2 <= t * (R - 1))%N].

Lemma sublaw_product_letter t w :
  good_word t w -> sublaw (good_word t.+1) (product_letter given kappa J S i w).
Proof.
move=> [even_w inside_w live_w budget]; apply: sublaw_and_then (sublaw_pick i) _.
move=> G [even_G on_i /andP[_ small]]; case: ifP => [inside_G|_]; last exact: sublaw_nil.
apply: sublaw_surely; split => /=.
- exact: (even_multiply even_w even_G).
- exact: inside_multiply.
- apply: leq_trans (count_multiply_le _ _ _) (leq_add live_w _).
  have := count_size (fun k => k \in S) (supp G).
  rewrite -/(count_in _ _) (count_in_without _ i_in_S on_i) ?even_string_uniq //.
  by move/(leq_sub2r 1); rewrite subn1.
- by rewrite mulSnr leq_add // leq_sub2r.
Qed.

Lemma slots_suffice t w : good_word t w -> (size [seq x <- supp w.1 | x \in S'] <= t * (R - 1))%N.
Proof. by case=> _ _ live_w; rewrite size_filter; apply: leq_trans. Qed.

Lemma sublaw_commutator_letter t w :
  good_word t w -> sublaw (good_word t.+1) (commutator_letter given kappa J S' (t * (R - 1)) w).
Proof.
move=> good; have [even_w inside_w live_w budget] := good.
rewrite /commutator_letter take_oversize ?slots_suffice //.
apply: sublaw_and_then (sublaw_slots C (slots_suffice good)) _ => x.
rewrite mem_filter => /andP[x_live x_in_w]; apply: sublaw_and_then (sublaw_pick x) _.
move=> G [even_G on_x /andP[_ small]] /=.
case: andP => [[inside_G /odd_gt0 shared]|_]; last exact: sublaw_nil.
apply: sublaw_single; first by rewrite div1r invr_ge0 ler0n invf_le1 ?ltr0n ?ler1n.
split => /=.
- exact: even_multiply.
- by apply: inside_multiply; move: inside_G; rewrite // inside_without => /andP[].
- have := count_in_shared even_G even_w x_live on_x x_in_w.
  move/leq_trans/(_ (leq_add (count_size _ _) live_w)).
  by move: (count_in _ _) (size _) w.2; clear; lia.
- by rewrite mulSnr leq_add // leq_sub.
Qed.

Lemma sublaw_words t : sublaw (good_word t) (words given kappa J S i t).
Proof.
elim: t => [|t IH]; first exact: sublaw_surely.
apply: sublaw_and_then IH _ => w good; apply: sublaw_and_then (sublaw_coin _ _ _) _.
  have large := slots_factor_ge1 t; have positive := lt_le_trans ltr01 large.
  by rewrite [quotient_of _ _ _]div1r invr_ge0 (ltW positive) invf_le1.
by case=> _; [apply: sublaw_product_letter | apply: sublaw_commutator_letter].
Qed.

(* ---- The means ---- *)

(* kappa^budget Lambda *)
Definition word_value (w : word) : operator := kappa ^+ w.2 *: matrix_of w.1.

Lemma average_product_letter w :
  J *: average (product_letter given kappa J S i w) word_value =
  word_value w * (restricted S' - restricted S).
Proof.
rewrite average_and_then average_pick /restricted big_mkcond !(big_mkcond (fun a => inside _ _)).
rewrite -sumrB mulr_sumr; apply: eq_bigr => a _; rewrite inside_without.
case: (inside S _); last by rewrite average_nil scaler0 if_same subrr mulr0.
case: (i \in _); last by rewrite subrr mulr0.
rewrite average_single scale1r /word_value matrix_negate matrix_multiply /=.
move: (matrix_of w.1) (matrix_of a.2) => X G.
rewrite sub0r mulrN !scalerN -scalerAl -scalerAr !scalerA exprD; congr (- (_ *: _)).
by rewrite mulrCA divfK // expf_neq0 // gt_eqF // kappa_gt0.
Qed.

(* An anticommuting term is found at each of its k shared sites, and kept once in k times. *)
Lemma average_commutator_letter t w : good_word t w ->
  (2%:R * m * t%:R) *:
    (J *: average (commutator_letter given kappa J S' (t * (R - 1)) w) word_value) =
  restricted S' * word_value w - word_value w * restricted S'.
Proof.
move=> good; rewrite /commutator_letter take_oversize ?slots_suffice //.
rewrite average_and_then (average_scale _ J) {1}/average big_map big_filter /=.
under eq_bigr => x _ do rewrite average_and_then average_pick.
rewrite -scaler_sumr (exchange_big_dep predT) //= scalerA scaler_sumr.
rewrite /restricted mulr_suml mulr_sumr -sumrB [RHS]big_mkcond; apply: eq_big_seq => a is_term.
rewrite big_const_seq iter_addr_0.
case inside_a : (inside S' _); last by rewrite average_nil scaler0 mul0rn scaler0.
have -> : count (fun x => (x \in S') && (x \in supp a.2)) (supp w.1) =
          count_in (supp a.2) (supp w.1).
  by apply: eq_count => x; apply/andb_idl/(allP inside_a).
have := matrix_swap w.1 (term_even is_term); rewrite -signr_odd.
have : (count_in (supp a.2) (supp w.1) <= t * (R - 1))%N.
  apply: leq_trans (slots_suffice good); rewrite size_filter.
  by apply: sub_count => x /(allP inside_a).
move: (count_in _ _) => k few; case odd_k : (odd k) => /=; last first.
  rewrite average_nil scaler0 mul0rn scaler0 scale1r /word_value.
  move: (matrix_of w.1) (matrix_of a.2) => X G swap.
  by rewrite -!scalerAl -!scalerAr swap !scalerA mulrC subrr.
rewrite average_single /word_value matrix_multiply scaleN1r /= -scaler_nat.
move: (matrix_of w.1) (matrix_of a.2) => X G swap.
rewrite -!scalerAl -!scalerAr swap !scalerN opprK !scalerA -scalerDl; congr (_ *: _).
have [_ _ /andP[wide _] _] := terms_are_local is_term.
have k_gt0 := odd_gt0 odd_k; have := leq_trans k_gt0 few; rewrite muln_gt0 => /andP[t_gt0 R_gt1].
rewrite /term_weight -(subnSK wide) exprS exprD natrM /spread /=.
have kappa_neq0 := lt0r_neq0 kappa_gt0; have := expf_neq0 (size (supp a.2) - 2) kappa_neq0.
move: (kappa ^+ (_ - _)) (kappa ^+ w.2) (R - 1)%N R_gt1 (a.1) => y z r r_gt0 c y_neq0.
by field; rewrite y_neq0 kappa_neq0 !pnatr_eq0 -!lt0n k_gt0 t_gt0 r_gt0.
Qed.

Lemma average_letter t w : good_word t w ->
  (J * (1 + 2%:R * m * t%:R)) *: average (letter given kappa J S i t w) word_value =
  restricted S' * word_value w - word_value w * restricted S.
Proof.
move=> good; rewrite -[RHS]addr0 -(subrr (word_value w * restricted S')) [RHS]addrA.
rewrite [_ - _ + _]addrAC [RHS]addrC !addrA [- _ + _]addrC -[RHS]addrA -mulrBr.
rewrite -(average_commutator_letter good) -average_product_letter.
rewrite average_and_then average_coin [RHS]addrC; do 2!move: (average _ _) => ?.
rewrite scalerDr !scalerA; have := lt0r_neq0 (lt_le_trans ltr01 (slots_factor_ge1 t)).
by move: m => x nonzero /=; congr (_ *: _ + _ *: _); field.
Qed.

(* u_t E[kappa^budget Lambda] *)
Definition word_order t : operator := u t *: average (words given kappa J S i t) word_value.

Lemma word_order0 : word_order 0 = 1.
Proof. by rewrite /word_order average_single /word_value matrix_identity !scale1r. Qed.

Lemma word_order_recursion t :
  word_order t.+1 *+ t.+1 =
  (beta / 2%:R) *: (restricted S' * word_order t - word_order t * restricted S).
Proof.
rewrite /word_order; move: (restricted S') (restricted S) (@average_letter t) => H' H one_letter.
rewrite -scalerAr -scalerAl -scalerBr average_mull average_mulr average_sub.
rewrite -(eq_average (sublaw_words t) one_letter) -average_scale length_mass_succ.
rewrite [in LHS]average_and_then -scaler_nat; move: (average _ _) (u t) m => X y x.
rewrite !scalerA; congr (_ *: _); have : t.+1%:R != 0 :> C by rewrite pnatr_eq0.
by move: t.+1%:R => z nonzero; field; rewrite ?nonzero ?pnatr_eq0.
Qed.

Lemma word_order_is_taylor t : word_order t = beta ^+ t *: taylor_matrix 1 beta S i t.
Proof.
elim: t => [|t IH]; first by rewrite word_order0 taylor_matrix0 scale1r.
have nonzero : t.+1%:R != 0 :> C by rewrite pnatr_eq0.
apply: (scalerI nonzero); rewrite scaler_nat word_order_recursion IH taylor_matrixS.
move: (restricted S') (restricted S) (taylor_matrix _ _ _ _ _) => H' H X.
rewrite -scalerAr -scalerAl -scalerBr !scalerA exprS natrM; congr (_ *: _).
by move: t.+1%:R (beta ^+ t) nonzero => y z nonzero; field; rewrite ?nonzero ?pnatr_eq0.
Qed.

Lemma word_orders_converge : converges (fun K => \sum_(t < K) word_order t) (M beta S i).
Proof.
apply: converges_ext (taylor_series_converges 1 beta S i beta) => K.
by apply: eq_bigr => t _; rewrite word_order_is_taylor.
Qed.
End Words.

Section Result.
Variables (C : complex_numbers) (sys : system C).

Theorem exact_words : exact_words_statement sys.
Proof.
move=> beta kappa J S i parameters i_in_S; split.
- exact: word_order_is_taylor.
- exact: word_orders_converge.
- by move=> t; case: (sublaw_words parameters i_in_S t).
- by move=> t p Lambda budget /(sublaw_words parameters i_in_S t).1 [? []].
Qed.
End Result.
