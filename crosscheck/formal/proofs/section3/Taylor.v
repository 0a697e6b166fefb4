(* Lemma 3.1, about the program [taylor_terms].

   A term of order t is a product of t terms of H, so it anticommutes with at most t d of them.
   That bounds the sets T_1 and T_2, and so the growth of the mass from one order to the next. The
   sums of each order obey the recursion of the Cauchy product of the two exponentials in M. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems.
From FermiGibbs Require Import Section2And3 Limits Exponential Strings.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section TermsOfH.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation term := (C * string)%type.
Notation d := (degree sys).
Notation L := (strength sys).
Implicit Types (a : term) (s : string) (S : seq site) (i : site).

Lemma coefficient_le_strength a : a \in terms sys -> a.1 <= L.
Proof. by case/terms_are_local => /andP[]. Qed.

Lemma term_size a : a \in terms sys -> (size (supp a.2) <= locality sys)%N.
Proof. by case/terms_are_local => _ _ /andP[]. Qed.

Lemma coefficient_sum_ge0 (P : pred term) : 0 <= \sum_(a <- terms sys | P a) a.1.
Proof. by rewrite big_seq_cond; apply: sumr_ge0 => a /andP[/term_nonnegative]. Qed.

Lemma coefficient_sum_le (P : pred term) k :
  (count P (terms sys) <= k)%N -> \sum_(a <- terms sys | P a) a.1 <= L * k%:R.
Proof.
move=> few; apply: (@le_trans _ _ (\sum_(a <- terms sys | P a) L)).
  rewrite big_seq_cond [X in _ <= X]big_seq_cond.
  by apply: ler_sum => a /andP[/coefficient_le_strength].
by rewrite big_const_seq iter_addr_0 mulr_natr ler_wpMn2l ?strength_nonnegative.
Qed.

(* The number of terms of H that anticommute with s. *)
Definition anticommuting s :=
  count (fun a : term => odd (count_in (supp a.2) (supp s))) (terms sys).

(* A term overlaps itself and commutes with itself, so d + 1 drops to d. *)
Lemma anticommuting_term a : a \in terms sys -> (anticommuting a.2 <= d)%N.
Proof.
move=> a_in; have [_ /andP[/andP[_ even] _] /andP[/ltnW nonempty _]] := terms_are_local a_in.
have own : count_in (supp a.2) (supp a.2) = size (supp a.2).
  by apply/eqP; rewrite -all_count; apply/allP.
rewrite /anticommuting !(seq.permP (perm_to_rem a_in)) /= {1}/overlap has_count.
rewrite -/(count_in _ _) own nonempty (negPf even) add0n addnC leq_add2r.
apply: leq_trans; apply: sub_count => b /odd_gt0; rewrite -has_count => /hasP[k on_a on_b].
by apply/hasP; exists k.
Qed.

Lemma anticommuting_multiply s s' :
  (anticommuting (multiply s s') <= anticommuting s + anticommuting s')%N.
Proof.
rewrite /anticommuting -count_predUI; apply: leq_trans (leq_addr _ _); apply: sub_count => a /=.
by rewrite /count_in odd_count_multiply; case: odd.
Qed.

Lemma terms_on_site i : (count (fun a : term => i \in supp a.2) (terms sys) <= d + 1)%N.
Proof.
have [-> //|] := posnP (count (fun a : term => i \in supp a.2) (terms sys)).
rewrite -has_count => /hasP[a /terms_are_local[_ _ _ few] on_a]; apply: leq_trans few.
by apply: sub_count => b on_b; apply/hasP; exists i.
Qed.

(* The paper's sets T_1, for the string s, and T_2. *)
Definition in_T1 S i s a :=
  inside (without i S) (supp a.2) && odd (count_in (supp a.2) (supp s)).
Definition in_T2 S i a := inside S (supp a.2) && (i \in supp a.2).

Lemma T2_count S i : (count (in_T2 S i) (terms sys) <= d + 1)%N.
Proof. by apply: leq_trans (terms_on_site i); apply: sub_count => a /andP[]. Qed.
End TermsOfH.

Section Taylor.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Variables (S : seq (site_of sys)) (i : site_of sys).
Notation term := (C * string_of sys)%type.
Notation operator := 'M[C]_((last_row sys).+1).
Notation R := (locality sys).
Notation d := (degree sys).
Notation L := (strength sys).
Notation given := (run_with sys N beta).
Notation taylor := (taylor_terms given S i).
Implicit Types a x y : term.

(* ---- The terms ---- *)

Lemma by_commutatorE t x : by_commutator given S i t x =
  [seq (x.1 * a.1 / t.+1%:R, multiply a.2 x.2) | a : term <- terms sys & in_T1 S i x.2 a].
Proof. by []. Qed.

Lemma by_productE t x : by_product given S i t x =
  [seq (x.1 * a.1 / (2 * t.+1)%:R, negate (multiply x.2 a.2))
  | a : term <- terms sys & in_T2 S i a].
Proof. by []. Qed.

Lemma taylor_termsS t : taylor t.+1 =
  flatten [seq by_commutator given S i t x ++ by_product given S i t x | x <- taylor t].
Proof. by []. Qed.

Lemma taylor_term_facts t x : x \in taylor t ->
  [/\ 0 <= x.1, even_string x.2, inside S (supp x.2), (size (supp x.2) <= R * t)%N
    & (anticommuting x.2 <= t * d)%N].
Proof.
elim: t x => [|t IH] y.
  by rewrite inE => /eqP ->; split; rewrite //= ?ler01 // /anticommuting /= count_pred0.
case/flatten_mapP => x /IH[x_ge0 x_even x_inside x_size x_anti].
rewrite mem_cat by_commutatorE by_productE => /orP[] /mapP[a]; rewrite mem_filter.
  rewrite /in_T1 inside_without -!andbA => /and4P[a_inside _ _ a_in] ->; split.
  - by rewrite divr_ge0 ?mulr_ge0 ?ler0n // (term_nonnegative a_in).
  - exact: even_multiply (term_even a_in) x_even.
  - exact: all_multiply.
  - by rewrite (leq_trans (size_multiply_le _ _)) // mulnS leq_add ?term_size.
  - by rewrite (leq_trans (anticommuting_multiply _ _)) // mulSn leq_add ?anticommuting_term.
case/andP => /andP[a_inside _] a_in ->; split.
- by rewrite divr_ge0 ?mulr_ge0 ?ler0n // (term_nonnegative a_in).
- exact: even_multiply x_even (term_even a_in).
- exact: all_multiply.
- by apply: leq_trans (size_multiply_le x.2 a.2) _; rewrite mulnSr leq_add ?term_size.
- apply: leq_trans (anticommuting_multiply x.2 a.2) _.
  by rewrite mulSnr leq_add ?anticommuting_term.
Qed.

Lemma taylor_coefficient_ge0 t x : x \in taylor t -> 0 <= x.1.
Proof. by case/taylor_term_facts. Qed.

(* The identity commutes with everything, so order 1 comes from T_2 alone. *)
Lemma first_order_has_site x : x \in taylor 1 -> i \in supp x.2.
Proof.
case/flatten_mapP => y; rewrite inE => /eqP ->; rewrite mem_cat => /orP[] /mapP[a].
  by rewrite mem_filter /= andbF.
by rewrite mem_filter => /andP[/andP[_ on_a] _] ->.
Qed.

Lemma T1_count t x : x \in taylor t -> (count (in_T1 S i x.2) (terms sys) <= t * d)%N.
Proof. by case/taylor_term_facts => _ _ _ _; apply: leq_trans; apply: sub_count => a /andP[]. Qed.

(* ---- Their mass ---- *)

Definition taylor_mass t : C := \sum_(x <- taylor t) x.1.

Lemma taylor_mass0 : taylor_mass 0 = 1.
Proof. exact: big_seq1. Qed.

Lemma taylor_mass_step t (c : C) :
  (forall x, x \in taylor t ->
     \sum_(a <- terms sys | in_T1 S i x.2 a) a.1 + (\sum_(a <- terms sys | in_T2 S i a) a.1) / 2%:R
     <= c) ->
  taylor_mass t.+1 <= taylor_mass t * (c / t.+1%:R).
Proof.
move=> bound; rewrite /taylor_mass taylor_termsS big_flatten big_map mulr_suml.
rewrite big_seq [X in _ <= X]big_seq; apply: ler_sum => x x_in.
rewrite big_cat by_commutatorE by_productE !big_map !big_filter /= -!mulr_suml -!mulr_sumr.
rewrite natrM invfM -!mulrA -mulrDr ler_wpM2l ?(taylor_coefficient_ge0 x_in) //.
by rewrite mulrA -mulrDl ler_wpM2r ?invr_ge0 ?ler0n ?bound.
Qed.

Lemma taylor_mass_le t : taylor_mass t <= (L * d%:R) ^+ t.
Proof.
have L_ge0 := strength_nonnegative sys.
elim: t => [|t IH]; first by rewrite taylor_mass0.
apply: le_trans (taylor_mass_step (c := L * d%:R * t.+1%:R) _) _; last first.
  by rewrite mulfK ?pnatr_eq0 // exprSr ler_wpM2r ?mulr_ge0 ?ler0n.
move=> x x_in; rewrite -mulrA -natrM mulnSr natrD mulrDr mulnC.
rewrite lerD ?(coefficient_sum_le (T1_count x_in)) //.
rewrite ler_pdivrMr ?ltr0n // -mulrA -natrM coefficient_sum_le //.
by rewrite (leq_trans (T2_count S i)) // muln2 -addnn leq_add2l degree_at_least_1.
Qed.

Lemma scaled_taylor_mass_le (b c : C) t :
  0 <= b -> b * L * d%:R <= c -> b ^+ t * taylor_mass t <= c ^+ t.
Proof.
move=> b_ge0 small; apply: le_trans (ler_wpM2l (exprn_ge0 t b_ge0) (taylor_mass_le t)) _.
have base_ge0 : 0 <= b * L * d%:R by rewrite !mulr_ge0 ?ler0n ?strength_nonnegative.
by rewrite -exprMn mulrA lerXn2r // nnegrE (le_trans base_ge0).
Qed.

(* This bound grows with the size of H, but is summable at every temperature. It holds because
   T_1 and T_2 are disjoint. *)
Lemma taylor_mass_le_factorial t : taylor_mass t <= (\sum_(a <- terms sys) a.1) ^+ t / t`!%:R.
Proof.
set all_of_H := \sum_(a <- _) _; elim: t => [|t IH]; first by rewrite taylor_mass0 divr1.
apply: le_trans (taylor_mass_step (c := all_of_H) _) _; last first.
  rewrite factS mulnC natrM invfM exprSr mulrACA ler_wpM2r //.
  by rewrite divr_ge0 ?ler0n ?coefficient_sum_ge0.
move=> x _; rewrite mulr_suml big_mkcond [X in _ + X]big_mkcond -big_split /all_of_H /=.
rewrite big_seq [X in _ <= X]big_seq; apply: ler_sum => a /term_nonnegative a_ge0.
rewrite /in_T1 /in_T2 inside_without; case: (i \in _); rewrite /= !andbF /= ?add0r ?addr0.
  by case: ifP => // _; rewrite ler_piMr // invf_le1 ?ltr0n ?ler1n.
by case: ifP.
Qed.

(* ---- Their sum ---- *)

(* The paper's p_t / beta^t. *)
Definition taylor_matrix t : operator := \sum_(x <- taylor t) x.1 *: matrix_of x.2.

Lemma taylor_matrix0 : taylor_matrix 0 = 1.
Proof. by rewrite /taylor_matrix big_seq1 matrix_identity scale1r. Qed.

Lemma taylor_matrixS t : taylor_matrix t.+1 =
  (2 * t.+1)%:R^-1 *:
  (restricted (without i S) * taylor_matrix t - taylor_matrix t * restricted S).
Proof.
rewrite /taylor_matrix taylor_termsS big_flatten big_map mulr_sumr mulr_suml -sumrB scaler_sumr.
apply: eq_bigr => x _; rewrite big_cat by_commutatorE by_productE !big_map !big_filter /=.
rewrite /restricted mulr_suml mulr_sumr (big_mkcond (in_T1 _ _ _)) (big_mkcond (in_T2 _ _)).
rewrite !(big_mkcond (fun a => inside _ _)) -sumrB -big_split scaler_sumr /=.
apply: eq_big_seq => a /term_even a_even.
rewrite /in_T1 /in_T2 inside_without matrix_negate !matrix_multiply.
move: (matrix_of a.2) (matrix_of x.2) (matrix_swap x.2 a_even) => A X swap.
rewrite -!scalerAl -!scalerAr !scalerA (mulrC a.1); move: (x.1 * a.1) => c.
case: (inside S _) => /=; last by rewrite subrr addr0 scaler0.
case: (i \in _) => /=; first by rewrite !add0r !scalerN scalerA mulrC.
rewrite swap -signr_odd addr0; case: odd; last by rewrite scale1r subrr scaler0.
rewrite scaleN1r scalerN opprK -scalerDl scalerA; congr (_ *: _).
have : t.+1%:R != 0 :> C by rewrite pnatr_eq0.
by rewrite natrM; move: t.+1%:R => y y_neq0; field; rewrite ?y_neq0 ?pnatr_eq0.
Qed.

(* The terms do not depend on beta, so b is any complex number. *)
Lemma taylor_series_converges (b : C) :
  converges (fun J => \sum_(t < J) b ^+ t *: taylor_matrix t) (M b S i).
Proof.
apply: (cauchy_product (f := fun t => b ^+ t *: taylor_matrix t)) => [|t].
  by rewrite taylor_matrix0 scale1r.
rewrite taylor_matrixS; move: (restricted _) (restricted _) (taylor_matrix t) => A B X.
rewrite -!scalerAl -!scalerAr -scaler_nat !scalerA mulrN scaleNr (mulrC (b ^+ t)) -scalerBr.
congr (_ *: _); have : t.+1%:R != 0 :> C by rewrite pnatr_eq0.
rewrite natrM exprS; move: t.+1%:R (b ^+ t) => y z y_neq0.
by field; rewrite ?y_neq0 ?pnatr_eq0.
Qed.

Lemma taylor_tail_converges (b : C) :
  converges (fun J => \sum_(t <- iota 1 J) b ^+ t *: taylor_matrix t) (M b S i - 1).
Proof.
move=> eps /(taylor_series_converges b)[J0 close]; exists J0 => J /leqW /close.
rewrite -(big_mkord xpredT (fun t => b ^+ t *: taylor_matrix t)) big_ltn // /index_iota subn1.
by rewrite taylor_matrix0 scale1r opprB addrA (addrC 1).
Qed.
End Taylor.

Section Lemma_3_1.
Variables (C : complex_numbers) (sys : system C).

Lemma temperature_bound (K beta : C) :
  beta * strength sys <= (K * (degree sys)%:R)^-1 -> beta * strength sys * (degree sys)%:R <= K^-1.
Proof. by rewrite invfM ler_pdivlMr // ltr0n degree_at_least_1. Qed.

Theorem lemma_3_1 : lemma_3_1_statement sys.
Proof.
move=> K N beta S i _ beta_ge0 /temperature_bound hot _ /=.
have scaled_order t : beta ^+ t *: taylor_matrix N beta S i t =
    \sum_(x <- taylor_terms (run_with sys N beta) S i t) (beta ^+ t * x.1) *: matrix_of x.2.
  by rewrite scaler_sumr; apply: eq_bigr => x _; rewrite scalerA.
split.
- move=> eps /(taylor_series_converges N beta S i beta)[J0 close].
  exists J0.+1 => -[|J] // /ltnW /close.
  rewrite -(big_mkord xpredT (fun t => beta ^+ t *: taylor_matrix N beta S i t)) big_ltn //.
  rewrite taylor_matrix0 scale1r => near; under eq_bigr do rewrite -scaled_order.
  exact: near.
- by move=> t x /taylor_term_facts[x_ge0 *]; split; rewrite ?mulr_ge0 ?exprn_ge0.
- by move=> t; rewrite -mulr_sumr -exprVn; apply: scaled_taylor_mass_le.
Qed.
End Lemma_3_1.
