(* The exact sampler's nodes: the Gibbs state is a mixture on the whole range of the criterion, and
   the identity that makes rejection exact.

   Conjugating one step by exp(-beta H^S' / 2) makes a node's operator the mean of its children's.
   The mixture follows by induction on S, since the cone of matching states is closed. Taking
   traces gives the weights of the children's normalised states. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import Limits Exponential Positivity Strings Traces ClosedCone Pinning.
From FermiGibbs Require Import ExactLaws ExactWords ExactStep.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Nodes.
Variables (C : complex_numbers) (sys : system C) (beta kappa J : C).
Hypothesis within : within_criterion sys beta kappa J.
Notation site := (site_of sys).
Notation node := (exact_node (modes sys).*2).
Notation given := (run_with sys 1 beta).
Notation half S := (boltzmann (beta / 2%:R) S).
Notation Z S := (\tr (boltzmann beta S)).
Notation operator_of := (node_operator beta kappa).
Notation law K v i := (proposals given kappa J K (node_sites v) i (node_string v)).
Implicit Types (S : seq site) (G : option (string_of sys)) (v : node).

Let parameters : exact_parameters sys beta kappa J := within.1.
Let beta_ge0 : 0 <= beta. Proof. by case: parameters. Qed.

(* ---- Boltzmann factors ---- *)

Lemma exponent_is_hermitian (b : C) S : 0 <= b -> dag (- b *: restricted S) = - b *: restricted S.
Proof. by move=> /ger0_real ?; rewrite dag_scale_real ?rpredN // restricted_hermitian. Qed.

Lemma boltzmann_is_even (b : C) S : even_on S (boltzmann b S).
Proof. by move=> k off; apply/commute_exp/(even_on_scale _ (@even_on_restricted _ _ S)). Qed.

Lemma half_squared S : half S * half S = boltzmann beta S.
Proof.
by rewrite -exp_scale_add -opprD -mulrDl -mulr2n -[beta *+ 2]mulr_natr mulfK ?pnatr_eq0.
Qed.

Lemma half_times_M S i : half (without i S) * M beta S i = half S.
Proof. by rewrite mulrA -exp_scale_add addNr scale0r exp_zero mul1r. Qed.

Lemma dag_M_times_half S i : dag (M beta S i) * half (without i S) = half S.
Proof.
have hermitian S0 : dag (half S0) = half S0.
  by apply/exp_hermitian/exponent_is_hermitian; rewrite divr_ge0 ?ler0n.
by rewrite -hermitian -dag_mul half_times_M hermitian.
Qed.

Lemma Z_gt0 S : 0 < Z S.
Proof. exact/trace_exp_gt0/exponent_is_hermitian. Qed.

(* ---- A node's operator is the mean of its children's ---- *)

Lemma operator_of_proposed v i x : almost_node (proposed v i x) ->
  operator_of (proposed v i x) =
  half (without i (node_sites v)) * proposal_value kappa v i x *
  (half (without i (node_sites v)) * pair_product (node_pairs v)).
Proof.
move=> /remaining_unpaired /= free.
have off : off_pairs x.1 (without i (node_sites v)).
  by apply: sub_all free => k; rewrite /paired map_cat flatten_cat mem_cat negb_or => /andP[].
have := even_on_commutes_with_pairs (@boltzmann_is_even (beta / 2%:R) _) off.
rewrite /node_operator /proposal_value /pair_product big_cat /=.
move: (half _) (one_plus _ _ _) (\prod_(p <- x.1) _) (\prod_(p <- node_pairs v) _).
by move=> E X P W commute; rewrite -!mulrA (mulrA E P) commute -mulrA.
Qed.

Lemma children_converge v i : is_node v -> removable v i ->
  converges (fun K => average (law K v i) (fun x => operator_of (proposed v i x))) (operator_of v).
Proof.
move=> v_is_node i_removable; set E := half (without i (node_sites v)).
have -> : operator_of v =
    E * (M beta (node_sites v) i * one_plus kappa (node_sites v) (node_string v)
         * dag (M beta (node_sites v) i)) * (E * pair_product (node_pairs v)).
  rewrite /node_operator -{1}(half_times_M _ i) -(dag_M_times_half (node_sites v) i) -/E.
  by move: E (M _ _ _) (one_plus _ _ _) => E X Y; rewrite !mulrA.
have step := proposals_converge within v_is_node i_removable.
apply: converges_ext (converges_mul (converges_mul (converges_const E) step) (converges_const _)).
move=> K; rewrite average_mull average_mulr.
by apply: eq_average (sublaw_proposals within v_is_node i_removable K) _ => x /operator_of_proposed.
Qed.

(* A scalar Gamma' has alpha' = 1, so it leaves the factor 0 or 2. *)
Lemma proposed_is_multiple v i x : almost_node (proposed v i x) ->
  exists2 c, 0 <= c & operator_of (proposed v i x) = c *: operator_of (exact_child v i x).
Proof.
move=> /Gamma_hermitian; rewrite /exact_child /proposed /=.
case: x.2 => [[p [|k w]]|]; try by exists 1; rewrite ?ler01 ?scale1r.
move=> /scalar_string scalar; exists (1 + (-1) ^+ odd p./2).
  by case: odd; rewrite ?subrr // addr_ge0 ?ler01.
rewrite /node_operator /one_plus /= scalar scaler0 addr0 [exact_alpha _ _ _ *: _]scale1r.
move: (half _) (pair_product _) (_ ^+ _) => E W c.
by rewrite mulrDr 2!mulrDl scale_middle -scalerAl scalerDl scale1r.
Qed.

(* ---- The mixture ---- *)

Lemma some_removable v k : is_node v -> k \in node_sites v -> exists i, removable v i.
Proof.
rewrite /removable => -[_ _]; case: (node_string v) => [G|]; last by exists k.
case/(_ G erefl) => _ _; rewrite -has_count => /hasP[i ? ?] _ _.
by exists i; split=> // _ [<-].
Qed.

Lemma node_in_cone v : is_node v -> in_matching_cone (operator_of v).
Proof.
have [n] := ubnP (size (node_sites v)); elim: n v => // n IH v small v_is_node.
case sites: (node_sites v) => [|k rest].
  have [matching_v _] := v_is_node; rewrite /node_operator /one_plus /boltzmann sites.
  case: (node_string v) => [G /(_ G erefl) [_ _]|_]; first by rewrite -has_count => /hasP[].
  rewrite restricted_nil !scaler0 exp_zero addr0 !mul1r; exact: cone_pair_product.
have [|i i_removable] := @some_removable v k v_is_node; first by rewrite sites mem_head.
apply: cone_closed (children_converge v_is_node i_removable) _ => K.
apply: cone_sum => x /(sublaw_proposals within v_is_node i_removable K).1 [p_ge0 almost].
have [c c_ge0 ->] := proposed_is_multiple almost.
apply/(cone_scale p_ge0)/(cone_scale c_ge0)/IH; last exact: child_is_node.
rewrite -ltnS; apply: leq_trans small.
rewrite ltnS /= size_filter (seq.permP (perm_to_rem i_removable.1)) /= eqxx.
by rewrite (perm_size (perm_to_rem i_removable.1)) ltnS count_size.
Qed.

Lemma gibbs_state_is_mixture : mixture_of_matching_states (gibbs_state sys beta).
Proof.
apply: gibbs_state_from_cone.
have /node_in_cone : is_node (ExactNode (enum site) None [::]) by split=> //; apply/allP.
rewrite /node_operator /one_plus /= scaler0 addr0 pair_product_nil !mulr1 half_squared.
by rewrite /boltzmann restricted_all.
Qed.

(* ---- Traces ---- *)

(* alpha <Gamma> *)
Definition mean_vote S G := exact_alpha kappa S G * thermal_mean beta S G.

Lemma alpha_bounds S G : 0 <= exact_alpha kappa S G <= 1.
Proof. exact: (kappa_power_bounds parameters). Qed.

Lemma trace_of_node v : almost_node v ->
  \tr (operator_of v) = Z (node_sites v) * (1 + mean_vote (node_sites v) (node_string v)).
Proof.
case: v => S G m [/= matching_m free_S fits_G _].
have off : off_pairs m (S ++ supp_opt G).
  by rewrite /off_pairs all_cat; apply/andP; case: G fits_G => [s []|].
have even_half : even_on (S ++ supp_opt G) (half S).
  by apply: even_on_subset (@boltzmann_is_even _ S) => k; rewrite mem_cat => ->.
have even_middle : even_on (S ++ supp_opt G) (one_plus kappa S G).
  apply/(even_on_add (@even_on_1 _ _ _))/even_on_scale.
  case: G fits_G {off even_half} => [s [even_s _ _]|_ k _]; last exact: commr0.
  by apply: even_on_string => //; apply/allP => k; rewrite mem_cat orbC => ->.
have even_all := even_on_mul (even_on_mul even_half even_middle) even_half.
rewrite [LHS]mxtrace_mulC (trace_pairs_times even_all) // [LHS]mxtrace_mulC mulmxE mulrA.
rewrite half_squared !mulrDr !mulr1 mxtraceD -scalerAr mxtraceZ.
by rewrite /mean_vote mulrCA [Z S * _]mulrC divfK // gt_eqF // Z_gt0.
Qed.

Lemma mean_off_sites v : almost_node v -> ~~ inside (node_sites v) (supp_opt (node_string v)) ->
  thermal_mean beta (node_sites v) (node_string v) = 0.
Proof.
case: v => S [s|] m // /Gamma_fits [even_s _ _] /allPn[k in_s off].
rewrite /thermal_mean (trace_times_string _ _ in_s) ?mul0r ?even_string_uniq ?even_string_size //.
exact: boltzmann_is_even.
Qed.

Lemma mean_vote_real S G : hermitian_opt G -> mean_vote S G \is Num.real.
Proof.
move=> hermitian; have /andP[/ger0_real ? _] := alpha_bounds S G.
rewrite rpredM // rpred_div ?(gtr0_real (Z_gt0 S)) //; apply/CrealP.
by rewrite -trace_dag dag_mul hermitian exp_hermitian ?exponent_is_hermitian // mxtrace_mulC.
Qed.

Lemma mean_vote_size S G : `|mean_vote S G| <= exact_alpha kappa S G.
Proof.
have /andP[alpha_ge0 _] := alpha_bounds S G.
rewrite normrM ger0_norm // ler_piMr // normf_div (gtr0_norm (Z_gt0 S)) ler_pdivrMr ?Z_gt0 //.
apply: trace_mul_bound; first exact/psd_exp/exponent_is_hermitian.
case: G {alpha_ge0} => [s|]; last exact/norm_at_most_zero/ler01.
exact/norm_at_most_unitary/string_is_unitary.
Qed.

Lemma acceptance_is_chance S G : hermitian_opt G -> 0 <= (1 + mean_vote S G) / 2%:R <= 1.
Proof.
move=> /(mean_vote_real S) real.
have /andP[_ /(le_trans (mean_vote_size S G))] := alpha_bounds S G.
rewrite real_ler_norml // => /andP[low high].
by rewrite ler_pdivrMr ?ltr0n // mul1r lerD2l high divr_ge0 ?ler0n // -lerBlDl sub0r.
Qed.

(* A node's string is zero or has a live site, so that alpha < 1. *)
Lemma trace_of_node_gt0 v : is_node v -> 0 < \tr (operator_of v).
Proof.
move=> v_is_node; have almost := node_is_almost_node v_is_node.
rewrite trace_of_node // mulr_gt0 ?Z_gt0 // -ltrBlDl sub0r.
apply: real_ltrNnormlW; first exact: mean_vote_real (Gamma_hermitian almost).
have [_ _] := v_is_node; case: (node_string v) => [G /(_ G erefl) [_ _ live _]|_].
  apply: le_lt_trans (mean_vote_size _ _) _; have [_ /andP[/ltW ? ?] _] := parameters.
  by rewrite exprn_ilt1 // -lt0n.
by rewrite /mean_vote /thermal_mean mulr0 mxtrace0 mul0r mulr0 normr0 ltr01.
Qed.

Lemma proposed_by_state v i x : almost_node (proposed v i x) ->
  operator_of (proposed v i x) =
  \tr (operator_of (proposed v i x)) *: node_state beta kappa (exact_child v i x).
Proof.
move=> almost; have [c _ ->] := proposed_is_multiple almost.
by rewrite mxtraceZ [RHS]scalerA mulfK // gt_eqF // trace_of_node_gt0 //; apply: child_is_node.
Qed.
End Nodes.

Section Results.
Variables (C : complex_numbers) (sys : system C).

Theorem exact_mixture : exact_mixture_statement sys.
Proof. exact: gibbs_state_is_mixture. Qed.

Theorem exact_rejection : exact_rejection_statement sys.
Proof.
move=> beta kappa J v i within v_is_node i_removable S' law Z' vote accept accepted.
have outcomes K := (sublaw_proposals within v_is_node i_removable K).1.
have children := children_converge within v_is_node i_removable.
have Z'_gt0 : 0 < Z' := Z_gt0 within S'.
have scale_gt0 : 0 < 2%:R * Z' by rewrite mulr_gt0 ?ltr0n.
have accept_is_trace x : almost_node (proposed v i x) ->
    accept x.2 = \tr (node_operator beta kappa (proposed v i x)) / (2%:R * Z').
  move=> /(trace_of_node within) ->.
  by rewrite [2%:R * _]mulrC -mulf_div divff ?mul1r // gt_eqF.
split.
- move=> K p P G /outcomes [_ almost]; split.
  + exact: (trace_of_node within almost).
  + exact: (mean_off_sites beta almost).
  + exact: (acceptance_is_chance within _ (Gamma_hermitian almost)).
- exact: divr_gt0 (trace_of_node_gt0 within v_is_node) scale_gt0.
- apply: tends_ext (tends_mul (converges_trace children) (tends_const _)) => K.
  rewrite raddf_sum mulr_suml; apply: eq_big_seq => x /outcomes [_ /accept_is_trace ->].
  by rewrite [RHS]mulrA -[x.1 * _]mxtraceZ.
apply: converges_ext (converges_scale _ children) => K; rewrite scaler_sumr.
apply: eq_big_seq => x /outcomes [_ almost].
rewrite (proposed_by_state within almost) accept_is_trace // /accepted invf_div.
move: (node_state _ _ _) (\tr _) (\tr _) (2%:R * Z') (lt0r_neq0 scale_gt0) => X a b c nonzero.
by rewrite !scalerA; congr (_ *: _); rewrite !mulrA divfK // [RHS]mulrC mulrA.
Qed.
End Results.
