(* The whole exact sampler, look-aheads included, has the Gibbs state as its mean.

   A run from a node keeps the mean of every observable, up to an error that tends to 0 and is the
   same for all nodes. That goes by induction on the number of sites left. The votes are runs on
   fewer sites, so they are nearly unbiased, and one attempt is nearly right. Attempts are accepted
   with probability at least (1 - kappa) / 2, so repeating them multiplies the error by a constant. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import Limits Exponential Positivity Strings Traces Pinning.
From FermiGibbs Require Import ExactLaws ExactWords ExactStep ExactGibbs ExactAcceptance.
From FermiGibbs Require Import ExactRetries ExactSettling ExactUniform.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Runs.
Variables (C : complex_numbers) (sys : system C) (beta kappa J : C).
Hypothesis within : within_criterion sys beta kappa J.
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation node := (exact_node (modes sys).*2).
Notation given := (run_with sys 1 beta).
Notation run K depth := (run given kappa J K depth).
Notation node_mean := (node_mean beta kappa).
Notation start S := (ExactNode S None [::]).
Notation look_ahead K depth S :=
  (fun target : string => run K depth (supp target) (settled given target) (start S)).
Notation attempt K depth v i :=
  (attempt given kappa J K (look_ahead K depth (without i (node_sites v))) v i).
Notation least := ((1 - kappa) / 2%:R).
Implicit Types (S : seq site) (G : option string) (v w : node) (T : eqType).

Lemma start_is_node S : is_node (start S).
Proof. by split=> //; apply/allP. Qed.

Lemma start_operator S : node_operator beta kappa (start S) = boltzmann beta S.
Proof. by rewrite /node_operator /one_plus /= scaler0 addr0 pair_product_nil !mulr1 half_squared. Qed.

(* ---- The runs have laws ---- *)

Definition is_vote (t : C) := -1 <= t <= 1.

Lemma sublaw_vote ahead S G : (forall target, sublaw is_vote (ahead target)) ->
  sublaw is_vote (vote given kappa ahead S G).
Proof.
have zero : sublaw is_vote (surely given 0) by apply: sublaw_surely; rewrite /is_vote lerN10 ler01.
move=> is_law; case: G => //= s; case: ifP => // _.
by apply: sublaw_and_then (sublaw_coin _ _ (kappa_power_bounds within.1 _)) _ => -[].
Qed.

Lemma sublaw_attempt K ahead v i : is_node v -> removable v i ->
  (forall target, sublaw is_vote (ahead target)) ->
  sublaw (oapp (fun x => almost_node (proposed v i x)) True)
         (ExactPrograms.attempt given kappa J K ahead v i).
Proof.
move=> v_is_node i_removable is_law.
apply: sublaw_and_then (sublaw_proposals within v_is_node i_removable K) _ => x almost.
apply: sublaw_and_then (sublaw_vote _ _ is_law) _ => t /andP[low high].
apply: sublaw_and_then (sublaw_coin _ _ _) _ => [|[] _]; try exact: sublaw_surely.
by rewrite /= ler_pdivrMr ?ltr0n // mul1r lerD2l high divr_ge0 ?ler0n // -lerBlDl sub0r.
Qed.

Lemma sublaw_run K depth T (P : T -> Prop) wanted answer v :
  (forall w a, is_node w -> answer w = Some a -> P a) -> is_node v ->
  sublaw P (run K depth wanted answer v).
Proof.
elim: depth T P wanted answer v => [|depth IH] T P wanted answer v answers v_is_node /=.
all: case answered: (answer v) => [a|]; try exact: sublaw_surely (answers _ _ v_is_node answered).
  exact: sublaw_nil.
case chosen: (site_to_remove _ _) => [i|]; last exact: sublaw_nil.
have i_removable := chosen_is_removable v_is_node chosen.
apply: sublaw_and_then (sublaw_until_accepted _ _ (sublaw_attempt K v_is_node i_removable _) K) _.
  by move=> target; apply: IH (start_is_node _) => w t _; apply: settled_range.
by move=> x /child_is_node; apply: IH.
Qed.

Lemma sublaw_look_ahead K depth S target : sublaw is_vote (look_ahead K depth S target).
Proof. by apply: sublaw_run (start_is_node _) => w t _; apply: settled_range. Qed.

(* ---- Their means ---- *)

Definition goes_on T wanted (answer : node -> option T) :=
  forall w, is_node w -> answer w = None -> site_to_remove wanted w.

(* g reads the mean of A off the answer. *)
Definition reads T (answer : node -> option T) (g : T -> C) A :=
  forall w a, is_node w -> answer w = Some a -> g a = node_mean w A.

Definition accurate K depth (e : C) := forall T wanted (answer : node -> option T) g A v,
  goes_on wanted answer -> reads answer g A -> norm_at_most A 1 ->
  is_node v -> (size (node_sites v) <= depth)%N ->
  `|expect (run K depth wanted answer v) g - node_mean v A| <= e.

Lemma accurate_without_sites K e : 0 <= e -> accurate K 0 e.
Proof.
move=> e_ge0 T wanted answer g A v going reading _ v_is_node /[1!leqn0] /nilP empty /=.
case answered: (answer v) => [a|]; first by rewrite expect_surely (reading v) // subrr normr0.
case chosen: (site_to_remove _ _) (going v v_is_node answered) => [i|] //.
by have [] := chosen_is_removable v_is_node chosen; rewrite empty.
Qed.

Section Step.
Variables (K depth : nat) (e : C).
Hypotheses (e_ge0 : 0 <= e) (on_fewer_sites : accurate K depth e).

Lemma vote_is_close w : almost_node w -> (size (node_sites w) <= depth)%N ->
  let law := vote given kappa (look_ahead K depth (node_sites w)) (node_sites w) (node_string w) in
  `|expect law (fun=> 1) - 1| <= e /\
  `|expect law id - mean_vote beta kappa (node_sites w) (node_string w)| <= e.
Proof.
move=> almost few; have := mean_off_sites beta almost; have [_ _] := almost; move: few.
case: w {almost} => S [s|] m few; rewrite /vote /mean_vote [node_sites _]/= [node_string _]/=; last first.
  by rewrite /thermal_mean !expect_surely mulr0 mxtrace0 mul0r mulr0 !subrr normr0.
move=> [even_s _ _] hermitian; case: ifP => [_ _|_ -> //]; last first.
  by rewrite !expect_surely mulr0 !subrr normr0.
have going : goes_on (supp s) (settled given s) by move=> w; apply: unsettled_goes_on.
have close g A reading unit :=
  @on_fewer_sites _ _ _ g A (start S) going reading unit (start_is_node S) few.
have alpha_small : `|exact_alpha kappa S (Some s)| <= 1.
  by have /andP[/ger0_norm ->] := alpha_bounds within S (Some s).
rewrite !expect_and_then !expect_coin !expect_surely; split.
  have /close /(_ (norm_at_most_one _ _)) : reads (settled given s) (fun=> 1) 1.
    by move=> w t /(node_mean_one within) ->.
  rewrite (node_mean_one within (start_is_node S)) => /small_product /(_ alpha_small).
  by congr (`|_| <= _); rewrite /exact_alpha /=; move: (expect _ _) (_ ^+ _) => a b; ring.
have /close /(_ (norm_at_most_unitary (string_is_unitary s))) : reads (settled given s) id (matrix_of s).
  by move=> w t; apply: (settled_is_mean within).
move=> /small_product /(_ alpha_small); rewrite node_meanE start_operator mulr0 addr0 -mulrBr.
by rewrite mulrC [_^-1 * _]mulrC.
Qed.

Variables (v : node) (i : site).
Hypotheses (v_is_node : is_node v) (i_removable : removable v i).
Hypotheses (few : (size (without i (node_sites v)) <= depth)%N).
Hypothesis step : step_within beta kappa J K e v i.
Notation S' := (without i (node_sites v)).
Notation proposals := (proposals given kappa J K (node_sites v) i (node_string v)).
Notation accept x := (accept_chance beta kappa S' x.2).
Notation accepted := (accepted beta kappa v i).

(* An accepted proposal x is worth g(x), and a rejection y. *)
Lemma attempt_is_close g A y : norm_at_most A 1 -> `|y| <= 1 ->
  (forall x, almost_node (proposed v i x) ->
     `|g x| <= 1 /\ `|g x - node_mean (exact_child v i x) A| <= e) ->
  `|expect (attempt K depth v i) (oapp g y) - (accepted * node_mean v A + (1 - accepted) * y)|
  <= e + e + e + (e + e).
Proof.
move=> unit y_small children; have is_law := sublaw_proposals within v_is_node i_removable K.
pose unbiased x := accept x * node_mean (exact_child v i x) A + (1 + accept x * -1) * y.
apply: le_trans (ler_distD (expect proposals unbiased) _ _) (lerD _ _); last first.
  rewrite expect_add expect_mulr expect_add expect_mulr expect_one proposals_mass.
  rewrite opprD addrACA -mulrBl; apply: small_sum (step unit) (small_product _ y_small).
  have := step (norm_at_most_one _ _); rewrite (node_mean_one within) // mulr1 mulrN1 distrC.
  congr (`|_| <= _); rewrite opprB [RHS]addrC -[in RHS]addrA addKr; congr (_ - _).
  by apply: eq_big_seq => x /is_law.1 [_ /child_is_node /(node_mean_one within) ->]; rewrite mulr1.
rewrite expect_and_then; apply: expect_close is_law _ _ => [|x almost]; first by rewrite !addr_ge0.
have [g_small g_close] := children x almost; have [mass mean] := vote_is_close almost few.
have halved (a b : C) : `|a| <= 1 -> `|b| <= 1 -> `|(a + b) / 2%:R| <= 1.
  by move=> ? ?; rewrite normf_div normr_nat ler_pdivrMr ?ltr0n // mul1r small_sum.
have accept_small : `|accept x| <= 1.
  by have /andP[/ger0_norm ->] := acceptance_is_chance within S' (Gamma_hermitian almost).
rewrite expect_and_then.
rewrite (@eq_expect _ _ _ _ (fun t => 1 * ((g x + y) / 2%:R) + t * ((g x - y) / 2%:R))); last first.
  by move=> t; rewrite expect_and_then expect_coin !expect_surely /=; move: (g x) => a; field.
have minus_y_small : `|- y| <= 1 by rewrite normrN.
have := small_sum (small_sum (small_product mass (halved _ _ g_small y_small))
                             (small_product mean (halved _ _ g_small minus_y_small)))
                  (small_product g_close accept_small).
congr (`|_| <= _); rewrite expect_add (expect_mulr _ (fun=> 1)) (expect_mulr _ id).
rewrite /unbiased /accept_chance [node_sites (proposed _ _ _)]/= [node_string (proposed _ _ _)]/=.
by move: (expect _ _) (expect _ _) (mean_vote _ _ _ _) (node_mean _ _) (g x) => a b c d f; field.
Qed.
End Step.

Lemma least_bounds : 0 < least /\ least <= 1.
Proof.
have [_ /andP[/ltW kappa_ge0 ?] _] := within.1; rewrite divr_gt0 ?ltr0n ?subr_gt0 //.
by rewrite ler_pdivrMr ?ltr0n // mul1r lerD2l (le_trans _ ler01) // oppr_le0.
Qed.

Lemma accepted_bounds v i : is_node v -> removable v i -> least <= accepted beta kappa v i <= 1.
Proof.
move=> v_is_node i_removable; rewrite (exact_acceptance within v_is_node i_removable).2 /=.
have [chances _ /tends_at_most + _] := exact_rejection within v_is_node i_removable; apply=> K.
have [outcomes mass] := sublaw_proposals within v_is_node i_removable K.
apply: le_trans mass; rewrite big_seq [X in _ <= X]big_seq; apply: ler_sum => -[p [P G]] x_in.
by have [_ _ /andP[_]] := chances _ _ _ _ x_in; apply: ler_piMr (outcomes _ x_in).1.
Qed.

Lemma accurate_on_one_more K depth e eps : 0 <= e -> accurate K depth e ->
  (forall v i, (size (node_sites v) <= depth.+1)%N -> is_node v -> removable v i ->
     step_within beta kappa J K e v i) ->
  (1 - least) ^+ K + (e + e + e + (e + e)) / least <= eps -> 0 <= eps -> accurate K depth.+1 eps.
Proof.
move=> e_ge0 IH steps small eps_ge0 T wanted answer g A v going reading unit v_is_node few /=.
case answered: (answer v) => [a|]; first by rewrite expect_surely (reading v) // subrr normr0.
case chosen: (site_to_remove _ _) (going v v_is_node answered) => [i|] // _.
have i_removable := chosen_is_removable v_is_node chosen.
have fewer : (size (without i (node_sites v)) <= depth)%N.
  rewrite -ltnS (leq_trans _ few) // size_filter -(count_predC (pred1 i)) -add1n leq_add2r.
  by rewrite -has_count has_pred1 i_removable.1.
have bounded x : almost_node (proposed v i x) ->
    `|expect (run K depth wanted answer (exact_child v i x)) g| <= 1.
  move=> /child_is_node is_child; apply: (@expect_size _ _ (fun a => `|g a| <= 1)) ler01 _ => //.
  apply: sublaw_run is_child => w a w_is_node /(reading _ _ w_is_node) ->.
  exact: (node_mean_size within).
rewrite expect_and_then; apply: le_trans small.
have is_law := sublaw_attempt K v_is_node i_removable (sublaw_look_ahead K depth (without i (node_sites v))).
apply: (until_accepted_close _ _ is_law K bounded (node_mean_size within v_is_node unit)
          least_bounds.1 (accepted_bounds v_is_node i_removable)) => [|y y_small].
  by rewrite !addr_ge0.
apply: (attempt_is_close e_ge0 IH v_is_node i_removable fewer _ unit y_small) => [|x almost].
  exact: steps.
by split; [apply: bounded | apply: IH (child_is_node almost) fewer].
Qed.

Theorem runs_are_accurate depth eps : 0 < eps -> eventually (fun K => accurate K depth eps).
Proof.
elim: depth eps => [|depth IH] eps eps_gt0.
  by exists 0%N => K _; apply/accurate_without_sites/ltW.
have [least_gt0 at_most_1] := least_bounds.
have [|e e_gt0 small] := @small_multiple _ (1 + 5%:R / least) eps _ eps_gt0.
  by rewrite addr_ge0 ?ler01 // divr_ge0 ?ler0n // ltW.
have [K0 late] := eventually_and (eventually_and (IH e e_gt0) (steps_are_close within depth.+1 e_gt0))
                                 (rejections_vanish least_gt0 at_most_1 e_gt0).
exists K0 => K /late[[fewer steps]]; rewrite subr0 ger0_norm ?exprn_ge0 ?subr_ge0 // => rare.
apply: accurate_on_one_more (ltW e_gt0) fewer steps (le_trans _ small) (ltW eps_gt0).
rewrite [X in _ <= X]mulrDl mul1r lerD // [X in _ <= X]mulrAC le_eqVlt; apply/orP; left.
by apply/eqP; congr (_ * _); ring.
Qed.

(* ---- Samples ---- *)

Lemma finished_state w : is_node w -> node_sites w = [::] ->
  node_state beta kappa w = matching_state (node_pairs w).
Proof.
move=> [matched _ +] empty; rewrite /node_state /node_operator /one_plus /boltzmann empty.
case: (node_string w) => [G /(_ G erefl) [_ _]|_]; first by rewrite -has_count => /hasP[].
by rewrite restricted_nil !scaler0 exp_zero addr0 !mul1r trace_pair_product.
Qed.

Lemma sublaw_samples K : sublaw (@matching C sys) (samples given kappa J K).
Proof. by apply: sublaw_run (start_is_node _) => w m [? _ _]; rewrite /finished; case: ifP => // _ [<-]. Qed.

Lemma samples_have_mean A : norm_at_most A 1 ->
  tends (fun K => expect (samples given kappa J K) (fun m => \tr (@matching_state C sys m * A)))
        (node_mean (start (enum site)) A).
Proof.
move=> unit eps /(runs_are_accurate (modes sys).*2) [K0 late]; exists K0 => K /late.
apply=> //; [| | exact: start_is_node | by rewrite /= size_enum_ord].
  move=> w _; rewrite /finished; case left: (node_sites w) => [|k ?] // _.
  by apply: (@some_site _ _ _ _ k); rewrite ?left ?mem_head // mem_cat mem_enum orbT.
move=> w m w_is_node; rewrite /finished.
by case: eqP => // /(finished_state w_is_node) state [<-]; rewrite -state.
Qed.
End Runs.

Theorem exact_sampler (C : complex_numbers) (sys : system C) : exact_sampler_statement sys.
Proof.
move=> beta kappa J within law; have is_law := sublaw_samples within; split.
- by move=> K; apply: (is_law K).1.
- by move=> K; apply: (is_law K).2.
- have := samples_have_mean within (norm_at_most_one _ _).
  rewrite (node_mean_one within (start_is_node _)); apply: tends_ext => K.
  by apply: eq_big_seq => x /(is_law K).1 [_ ?]; rewrite mulr1 trace_matching_state ?mulr1.
apply: converges_by_entries => i j; have := samples_have_mean within (matrix_unit_norm C j i).
rewrite /node_mean trace_matrix_unit /node_state start_operator /boltzmann restricted_all.
apply: tends_ext => K; rewrite summxE; apply: eq_bigr => x _.
by rewrite trace_matrix_unit [RHS]mxE.
Qed.
