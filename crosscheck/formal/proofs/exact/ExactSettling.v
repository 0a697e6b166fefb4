(* A look-ahead may stop once its vote is settled: the vote is then the mean of its target in the
   node's state.

   The state absorbs each of its pairs. So the pairs inside the target may be multiplied into it,
   and a pair that shares one site with what is left makes the mean zero. So does a free site. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import Limits Positivity Strings Traces MajoranaAlgebra ClosedCone Pinning.
From FermiGibbs Require Import ExactStep ExactGibbs.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Pairs.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation pair_matrix p := (matrix_of (pair_string p.1 p.2)).
Implicit Types (s target : string_of sys) (m : seq (site * site)) (p : site * site).

Lemma pair_is_proper m p : matching m -> p \in m -> p.1 != p.2.
Proof.
elim: m => // q m IH /and3P[]; rewrite !inE negb_or => /andP[differ _] _ later.
by case/orP=> [/eqP -> //|]; apply: IH.
Qed.

Lemma pair_is_hermitian p : p.1 != p.2 -> dag (pair_matrix p) = pair_matrix p.
Proof. by move=> differ; apply: matrix_hermitian; rewrite //= inE differ. Qed.

Lemma pairs_absorb m p : matching m -> p \in m -> pair_product m * pair_matrix p = pair_product m.
Proof.
elim: m => // -[k l] m IH /and3P[]; rewrite !inE negb_or => /andP[differ k_free] l_free later.
rewrite pair_product_cons -mulrA => /orP[/eqP ->|/(IH later) -> //].
rewrite -(@matrix_commutes_with_pairs _ _ (pair_string k l)); last exact/and3P.
by rewrite mulrA (mulrDl 1) mul1r pair_string_square // addrC.
Qed.

Lemma mem_after_pair s k l j : even_string s -> k != l -> k \in supp s -> l \in supp s ->
  j \in supp (multiply (pair_string k l) s) -> (j \in supp s) && (j != k).
Proof.
move=> even_s differ k_in l_in j_in; have := odd_count_multiply (pred1 j) (pair_string k l) s.
have even_product := @even_multiply_unsorted _ (pair_string k l) s isT even_s.
rewrite (count_uniq_mem _ (even_string_uniq even_product)) j_in.
rewrite (count_uniq_mem _ (even_string_uniq even_s)) /=.
case: (eqVneq k j) => [<-|_]; first by rewrite k_in eq_sym (negbTE differ).
by case: (eqVneq l j) => [<-|_]; [rewrite l_in | case: (j \in supp s)].
Qed.

Lemma unmatched_subset target m : even_string target -> matching m ->
  even_string (unmatched target m) /\ {subset supp (unmatched target m) <= supp target}.
Proof.
move=> even_target /pair_is_proper; elim: m => [|p m IH] proper; first by split.
have [q q_in|even_rest within] := IH; first by rewrite proper // inE q_in orbT.
rewrite [unmatched _ _]/=; case: ifP => // /and3P[k_in l_in _].
split; first exact: even_multiply_unsorted.
by move=> j /(mem_after_pair even_rest (proper _ (mem_head _ _)) k_in l_in) /andP[/within].
Qed.

Lemma unmatched_spec target m (P : operator) :
  even_string target -> hermitian_opt (Some target) -> matching m ->
  (forall p, p \in m -> P * pair_matrix p = P) ->
  let rest := unmatched target m in
  [/\ hermitian_opt (Some rest), P * matrix_of rest = P * matrix_of target
    & forall p, p \in m -> ~~ inside (supp rest) [:: p.1; p.2]].
Proof.
move=> even_target hermitian; elim: m => [|p m IH] // matched absorbs.
have differ := pair_is_proper matched (mem_head _ _); case/and3P: matched => _ _ later.
have [q q_in|rest_is_hermitian same outside] := IH later; first by rewrite absorbs // inE q_in orbT.
have [even_rest _] := unmatched_subset even_target later.
rewrite [unmatched _ _]/=; case: ifPn => [/and3P[k_in l_in _]|skipped]; last first.
  by split=> // q /[1!inE] /orP[/eqP -> //|/outside].
have member := mem_after_pair even_rest differ k_in l_in; split.
- rewrite /hermitian_opt /matrix_opt matrix_multiply dag_mul rest_is_hermitian pair_is_hermitian //.
  by rewrite [RHS]matrix_swap // /count_in [count _ _]/= k_in l_in sqrrN expr1n scale1r.
- by rewrite matrix_multiply mulrA absorbs ?mem_head.
move=> q /[1!inE] /orP[/eqP ->|/outside].
  by apply/negP => /andP[/member]; rewrite eqxx andbF.
by apply: contra; apply: sub_all => j /member /andP[].
Qed.

Lemma trace_across_pair (P : operator) p s : dag P = P -> p.1 != p.2 -> P * pair_matrix p = P ->
  even_string s -> (p.1 \in supp s) != (p.2 \in supp s) -> \tr (P * matrix_of s) = 0.
Proof.
move=> hermitian differ absorbs even_s one_site.
have on_left : pair_matrix p * P = P by rewrite -{2}hermitian -{2}absorbs dag_mul pair_is_hermitian ?hermitian.
have : \tr (P * matrix_of s) = - \tr (P * matrix_of s).
  rewrite -{1}absorbs -mulrA matrix_swap // (_ : count_in _ _ = 1%N); last first.
    by rewrite /count_in /=; case: (p.1 \in _) (p.2 \in _) one_site => [] [].
  rewrite -scalerAr mxtraceZ expr1 mulN1r mulrA [in LHS]mxtrace_mulC mulmxE mulrA.
  by rewrite on_left.
by move/eqP; rewrite -addr_eq0 -mulr2n mulrn_eq0 => /eqP.
Qed.
End Pairs.

Section Settling.
Variables (C : complex_numbers) (sys : system C) (beta kappa J : C).
Hypothesis within : within_criterion sys beta kappa J.
Notation node := (exact_node (modes sys).*2).
Notation given := (run_with sys 1 beta).
Notation operator_of := (node_operator beta kappa).
Implicit Types (v : node) (target : string_of sys).

(* The mean of A in the node's state. *)
Definition node_mean v A := \tr (node_state beta kappa v * A).

Lemma node_meanE v A : node_mean v A = (\tr (operator_of v))^-1 * \tr (operator_of v * A).
Proof. by rewrite /node_mean -scalerAl mxtraceZ. Qed.

Lemma node_is_psd v : is_node v -> positive_semidefinite (operator_of v).
Proof.
case/(node_in_cone within) => law /allP weights ->; rewrite big_seq.
by apply: psd_sum => x /weights /andP[? ?]; apply/psd_scale/psd_pair_product.
Qed.

Lemma node_mean_one v : is_node v -> node_mean v 1 = 1.
Proof. by move=> /(trace_of_node_gt0 within) /lt0r_neq0 ?; rewrite node_meanE mulr1 mulVf. Qed.

Lemma node_mean_size v A : is_node v -> norm_at_most A 1 -> `|node_mean v A| <= 1.
Proof.
move=> v_is_node small; have positive := trace_of_node_gt0 within v_is_node.
rewrite node_meanE normrM normfV (gtr0_norm positive) ler_pdivrMl // [X in _ <= X]mulrC.
exact: trace_mul_bound (node_is_psd v_is_node) small.
Qed.

Lemma trace_at_free_site v s k : is_node v -> even_string s -> k \in supp s ->
  k \notin node_sites v ++ supp_opt (node_string v) -> k \notin paired (node_pairs v) ->
  \tr (operator_of v * matrix_of s) = 0.
Proof.
move=> [_ _ good_string]; apply: trace_with_free_site; set sites := _ ++ _.
have even_half : even_on sites (boltzmann (beta / 2%:R) (node_sites v)).
  by apply: even_on_subset (@boltzmann_is_even _ _ _ _) => j; rewrite mem_cat => ->.
apply: even_on_mul (even_on_mul even_half _) even_half.
apply/(even_on_add (@even_on_1 _ _ _))/even_on_scale; rewrite /sites.
case: (node_string v) good_string => [G /(_ G erefl) [even_G _ _ _]|_ j _]; last exact: commr0.
by apply: even_on_string => //; apply/allP => j; rewrite mem_cat orbC => ->.
Qed.

Lemma settled_is_mean target v t : even_string target -> hermitian_opt (Some target) ->
  is_node v -> settled given target v = Some t -> t = node_mean v (matrix_of target).
Proof.
move=> even_target hermitian v_is_node; have [matched _ _] := v_is_node.
have absorbs p : p \in node_pairs v ->
    operator_of v * matrix_of (pair_string p.1 p.2) = operator_of v.
  by move=> p_in; rewrite -[LHS]mulrA pairs_absorb.
have [] := unmatched_spec even_target hermitian matched absorbs.
have [+ _] := unmatched_subset even_target matched; rewrite node_meanE /settled.
move: (unmatched _ _) => rest even_rest rest_is_hermitian <- outside.
case: eqP => [empty [<-]|_].
  case: rest empty rest_is_hermitian {even_rest outside} => p _ /= -> /scalar_string ->.
  rewrite -scalerAr mxtraceZ mulrCA -node_meanE node_mean_one // mulr1.
  by case: odd; rewrite ?sub0r.
case: ifPn => // /allPn[k k_in removed] [<-]; rewrite [X in _ * X](_ : _ = 0) ?mulr0 //.
have [/flatten_mapP[p p_in]|] := boolP (k \in paired (node_pairs v)); last first.
  exact: trace_at_free_site.
move=> in_pair; have differ := pair_is_proper matched p_in.
apply: trace_across_pair (node_is_psd v_is_node).1 differ (absorbs _ p_in) even_rest _.
move: in_pair (outside _ p_in); rewrite !inE /= => /orP[] /eqP <-; rewrite k_in.
  by case: (_ \in _).
by case: (_ \in _).
Qed.

Lemma settled_range target v t : settled given target v = Some t -> -1 <= t <= 1.
Proof.
have order : -1 <= 1 :> C by rewrite (le_trans (lerN10 _)) ?ler01.
rewrite /settled; case: ifP => _; last by case: ifP => // _ [<-]; rewrite /= lerN10 ler01.
by case=> <-; case: odd; rewrite /= ?sub0r lexx order.
Qed.

(* ---- The next site ---- *)

Lemma chosen_is_removable wanted v i :
  is_node v -> site_to_remove wanted v = Some i -> removable v i.
Proof.
move=> [_ _ good_string] chosen; have head_in (w : seq (site_of sys)) : ohead w = Some i -> i \in w.
  by case: w => // k w [->]; apply: mem_head.
split; first by have /head_in := chosen; rewrite mem_filter => /andP[].
move=> G is_G; have [_ _ + _] := good_string G is_G; move: chosen.
rewrite /site_to_remove is_G filter_cat /count_in -size_filter /=.
case live: (filter _ (supp G)) => [|k w] //= [<-] _.
by have := mem_head k w; rewrite -live mem_filter => /andP[].
Qed.

Lemma some_site wanted v k : k \in supp_opt (node_string v) ++ wanted -> k \in node_sites v ->
  site_to_remove wanted v.
Proof.
move=> k_wanted k_left; rewrite /site_to_remove; set w := filter _ _.
have : k \in w by rewrite mem_filter k_left.
by case: w.
Qed.

Lemma unsettled_goes_on target v : even_string target -> is_node v ->
  settled given target v = None -> site_to_remove (supp target) v.
Proof.
move=> even_target [matched _ good_string]; have [_ in_target] := unmatched_subset even_target matched.
case is_G: (node_string v) => [G|].
  have [_ _ + _] := good_string G is_G; rewrite -has_count => /hasP[k k_in live] _.
  by apply: some_site live; rewrite is_G mem_cat k_in.
rewrite /settled is_G cats0; case: (supp (unmatched _ _)) in_target => // k w in_target /=.
case: ifP => // /andP[live _] _.
by apply: some_site live; rewrite is_G in_target ?mem_head.
Qed.
End Settling.
