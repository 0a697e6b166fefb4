(* One proposal of the exact sampler: E[(I + alpha' Gamma') P] = M (I + alpha Gamma) M^dag.

   With lengths up to K the identity is exact, for M cut after order K. The kinds and the two words
   give the right side less I as the mean of kappa^budget Gamma'. Keeping and pinning turn that into
   its Hermitian part, which is itself. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import Limits Strings Pinning ExactLaws ExactWords.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Nodes.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation node := (exact_node (modes sys).*2).
Implicit Types (S : seq site) (s : string) (G : option string) (v : node).

Lemma string_is_unitary s : dag (matrix_of s) * matrix_of s = 1.
Proof.
have unitary (w : seq site) : dag (monomial w) * monomial w = 1.
  elim: w => [|k w IH]; first by rewrite monomial_nil dag_one mulr1.
  rewrite monomial_cons dag_mul gamma_hermitian -mulrA (mulrA (gammas sys k)).
  by rewrite gamma_square mul1r.
rewrite matrix_ofE dag_scale; move: (monomial _) (unitary s.2) => X inverse.
by rewrite -scalerAl -scalerAr inverse scalerA -normCKC normrX normCi !expr1n scale1r.
Qed.

Lemma hermitian_flag s : even_string s -> hermitian_opt (Some s) -> ~~ antihermitian s.
Proof.
move=> /even_string_uniq /dag_matrix signed hermitian; apply/negP => anti.
have := string_is_unitary s; rewrite {1}signed anti scaleN1r mulNr -{1}[matrix_of s]hermitian.
rewrite string_is_unitary => /matrixP /(_ ord0 ord0) /eqP.
by rewrite !mxE eqNr oner_eq0.
Qed.

(* Pinning touches no live site. *)
Lemma live_after_pin S sign G : count_in S (supp_opt (pin S sign G).2) = count_in S (supp_opt G).
Proof.
have inserting k w : k \notin S -> count_in S (supp (insert k w)) = count_in S w.
  move=> /negPf off; elim: w => [|l w IH] /=; first by rewrite off.
  by case: ifP => _; [|case: eqP => [<-|_]]; rewrite /= ?off ?IH.
case: G => [s|] //; rewrite /pin; have := filter_all (fun k => k \notin S) (supp_opt (Some s)).
case: (filter _ _) => [|k [|l others]] // /and3P[k_off l_off _].
by case: sign; rewrite /= !inserting.
Qed.

(* A node, except that its string may be a scalar. *)
Definition almost_node v :=
  consistent (Node (node_sites v) (node_pairs v) (1 : C) (node_string v) 0).

Lemma node_is_almost_node v : is_node v -> almost_node v.
Proof.
case: v => S [G|] m [/= matching_m]; rewrite all_cat => /andP[free_S free_G]; last first.
  by split=> //; apply: hermitian_none.
case/(_ G erefl) => even_G hermitian_G _ outside; split=> //.
exact: matrix_hermitian (even_string_uniq even_G) hermitian_G.
Qed.

(* The child, before a scalar Gamma' is replaced by zero. *)
Definition proposed v i (x : proposal (modes sys).*2) : node :=
  ExactNode (without i (node_sites v)) x.2 (x.1 ++ node_pairs v).

(* An even string with at most one site outside S is a scalar, or has a live site. *)
Lemma child_is_node v i x : almost_node (proposed v i x) -> is_node (exact_child v i x).
Proof.
rewrite /exact_child /proposed; move: (without _ _) (_ ++ _) x.2 => S m G.
move=> [/= matching_m free_S fits_G hermitian_G]; case sites: (supp_opt G) => [|k w].
  by split; rewrite //= cats0.
case: G sites fits_G hermitian_G => [s|] //= sites [even_s free_s outside] hermitian_s.
split=> //=; first by rewrite all_cat; apply/andP.
move=> _ [<-]; split=> //; first exact: hermitian_flag.
have := even_string_size even_s; move: outside; rewrite sites; case: w {sites} => [|l w] //=.
by case: (k \in S); case: (l \in S).
Qed.
End Nodes.

Section Step.
Variables (C : complex_numbers) (sys : system C) (beta kappa J : C).
Variables (v : exact_node (modes sys).*2) (i : site_of sys).
Hypotheses (within : within_criterion sys beta kappa J).
Hypotheses (v_is_node : is_node v) (i_removable : removable v i).
Notation string := (string_of sys).
Notation word := (word (modes sys).*2).
Notation proposal := (proposal (modes sys).*2).
Notation operator := 'M[C]_((last_row sys).+1).
Notation given := (run_with sys 1 beta).
Notation u := (length_mass given kappa J).
Notation S := (node_sites v).
Notation S' := (without i S).
Notation m := (node_pairs v).
Notation Gamma := (node_string v).
Notation value := (word_value kappa).

Let parameters : exact_parameters sys beta kappa J := within.1.
Let i_in_S : i \in S := i_removable.1.
Let v_consistent : almost_node v := node_is_almost_node v_is_node.
Let words_law := sublaw_words parameters i_in_S.
Let kappa_ge0 : 0 <= kappa := ltW (kappa_gt0 parameters).

(* ---- The probabilities, and the outcomes ---- *)

Lemma sum_over_kinds (V : zmodType) K (f : C * (string * (nat * nat)) -> V) :
  \sum_(x <- kinds given kappa J K Gamma) f x =
  \sum_(s < K.+1) \sum_(t < K.+1) f (u s * u t, (identity_string, (s : nat, t : nat)))
  - f (1 * 1, (identity_string, (0, 0)%N))
  + if Gamma is Some G
    then \sum_(s < K.+1) \sum_(t < K.+1) f (kappa * (u s * u t), (G, (s : nat, t : nat))) else 0.
Proof.
rewrite /kinds; set lengths := [seq (s, t) | s <- iota 0 K.+1, t <- iota 0 K.+1].
have double (g : nat * nat -> V) :
    \sum_(t <- lengths) g t = \sum_(s < K.+1) \sum_(t < K.+1) g (s : nat, t : nat).
  rewrite big_allpairs -[iota _ _]/(index_iota 0 K.+1) big_mkord.
  by apply: eq_bigr => s _; rewrite big_mkord.
have uniq_lengths : uniq lengths by rewrite allpairs_uniq ?iota_uniq // => -[? ?] [? ?].
have has_zero : (0, 0)%N \in lengths by apply: mem_head.
rewrite big_cat; congr (_ + _); last by case: Gamma => [G|]; rewrite ?big_nil // big_map double.
rewrite big_map big_filter -(double (fun t => f (u t.1 * u t.2, (identity_string, t)))).
by rewrite (bigD1_seq _ has_zero uniq_lengths) [RHS]addrC addKr.
Qed.

(* Fresh proposals have the mass W - 1, and carries kappa W. *)
Lemma sublaw_kinds K :
  sublaw (fun kind => fits S m 1 (Some kind.1)) (kinds given kappa J K Gamma).
Proof.
have mass_ge0 s t : 0 <= u s * u t by rewrite mulr_ge0 ?length_mass_ge0.
split.
  move=> x; rewrite mem_cat => /orP[/mapP[t _ ->]|]; first by split; first exact: mass_ge0.
  have := Gamma_fits v_consistent; rewrite [Programs.Gamma _]/=.
  by case: Gamma => [G|] // ? /mapP[t _ ->]; split; first exact: mulr_ge0 (mass_ge0 _ _).
have square : \sum_(s < K.+1) \sum_(t < K.+1) u s * u t = (\sum_(t < K.+1) u t) ^+ 2.
  by rewrite expr2 mulr_suml; apply: eq_bigr => s _; rewrite mulr_sumr.
rewrite sum_over_kinds addrAC lerBlDr [X in _ <= _ + X]mulr1.
apply: le_trans (within.2 K.+1); rewrite -square mulrDl mul1r lerD2l.
case: Gamma => [G|]; last by rewrite mulr_ge0 // sumr_ge0 // => s _; apply: sumr_ge0.
by rewrite mulr_sumr; apply: ler_sum => s _; rewrite mulr_sumr.
Qed.

Lemma word_fits (s : string) : even_string s -> inside S (supp s) -> fits S m 0 (Some s).
Proof.
move=> even_s inside_s; split=> //; last by rewrite leqn0 -(all_count0 (fun k => k \in S)).
by apply: sub_all inside_s; apply/allP/(remaining_unpaired v_consistent).
Qed.

Definition candidates K :=
  and_then given (kinds given kappa J K Gamma) (between_words given kappa J S i).

Definition good_candidate (w : word) :=
  fits S' m 2 (Some w.1) /\ (count_in S' (supp w.1) <= w.2)%N.

Lemma sublaw_candidates K : sublaw good_candidate (candidates K).
Proof.
apply: sublaw_and_then (sublaw_kinds K) _ => -[G [s t]] fits_G.
apply: sublaw_and_then (words_law _) _ => w1 [even_1 inside_1 live_1 _].
apply: sublaw_and_then (words_law _) _ => w2 [even_2 inside_2 live_2 _].
apply: sublaw_surely; split.
  have fits_2 : fits S m 0 (Some (adjoint w2.1)).
    by apply: word_fits; rewrite ?even_adjoint ?supp_adjoint.
  exact: fits_without (fits_multiply (fits_multiply (word_fits even_1 inside_1) fits_G) fits_2).
apply: leq_trans (count_multiply_le _ _ _) (leq_add _ _); last by rewrite supp_adjoint.
exact: leq_trans (count_multiply_le _ _ _) (leq_add live_1 (leqnn _)).
Qed.

Lemma sublaw_keep_and_pin w : good_candidate w ->
  sublaw (fun x => almost_node (proposed v i x)) (keep_and_pin given kappa S' w).
Proof.
move=> [fits_w _]; rewrite /keep_and_pin; case: ifPn => [_|hermitian]; first exact: sublaw_nil.
have /andP[keep_ge0 keep_le1] := kappa_power_bounds parameters (w.2 - count_in S' (supp w.1)).
split; last by rewrite big_map big_cons big_seq1 /= -splitr.
move=> _ /mapP[sign _ ->]; split; first by rewrite /= divr_ge0 ?ler0n.
apply: (@pinned_consistent _ _ S' m 1 sign (Some w.1, 0)) => //.
- exact: (pairs_match v_consistent).
- exact/unpaired_without/(remaining_unpaired v_consistent).
- by case: fits_w => /even_string_uniq ? _ _; apply: matrix_hermitian.
Qed.

Notation nonzero K := (and_then given (candidates K) (keep_and_pin given kappa S')).
Notation law K := (proposals given kappa J K S i Gamma).

Lemma proposals_split K : law K = (1 - \sum_(x <- nonzero K) x.1, ([::], None)) :: nonzero K.
Proof. by rewrite -(total_as_sum sys beta). Qed.

Lemma proposals_mass K : \sum_(x <- law K) x.1 = 1.
Proof. by rewrite proposals_split big_cons subrK. Qed.

Lemma sublaw_proposals K : sublaw (fun x => almost_node (proposed v i x)) (law K).
Proof.
split; last by rewrite proposals_mass.
have [outcomes mass] := sublaw_and_then sys beta (sublaw_candidates K) sublaw_keep_and_pin.
move=> x; rewrite proposals_split inE => /orP[/eqP ->|/outcomes //].
split; first by rewrite subr_ge0.
have [? ? _ _] := v_consistent.
by split=> //; [apply: unpaired_without | apply: hermitian_none].
Qed.

(* ---- The mean ---- *)

Notation word_mean t := (average (words given kappa J S i t) value).

Lemma scale_middle c (X Y Z : operator) : X * (c *: Y) * Z = c *: (X * Y * Z).
Proof. by rewrite -scalerAr -scalerAl. Qed.

Lemma scale_product a b c (X Y Z : operator) :
  (a *: X) * (b *: Y) * (c *: Z) = (a * b * c) *: (X * Y * Z).
Proof.
rewrite scale_middle -(scalerAr c) -(scalerAl a) -(scalerAl a) !scalerA.
by rewrite mulrC mulrA.
Qed.

(* M, cut after order K. *)
Definition M_up_to K : operator := \sum_(t < K.+1) word_order beta kappa J S i t.

Lemma average_between_words G s t :
  average (between_words given kappa J S i (G, (s, t))) value =
  word_mean s * (kappa ^+ count_in S' (supp G) *: matrix_of G) * dag (word_mean t).
Proof.
rewrite average_and_then 2!average_mulr; apply: eq_bigr => -[p w1] _; congr (_ *: _).
rewrite average_and_then dag_sum mulr_sumr.
apply: eq_big_seq => -[q w2] /(words_law _).1 [q_ge0 [/even_string_uniq uniq_2 _ _ _]].
rewrite average_single scale1r /word_value 2!matrix_multiply matrix_adjoint //= !exprD.
rewrite 2!dag_scale (geC0_conj q_ge0) (geC0_conj (exprn_ge0 _ kappa_ge0)).
by rewrite [in RHS]scalerA scale_product scalerA mulrCA.
Qed.

Lemma sum_over_lengths K (X : operator) :
  \sum_(s < K.+1) \sum_(t < K.+1) (u s * u t) *: (word_mean s * X * dag (word_mean t)) =
  M_up_to K * X * dag (M_up_to K).
Proof.
rewrite dag_sum 2!mulr_suml; apply: eq_bigr => s _; rewrite mulr_sumr; apply: eq_bigr => t _.
rewrite /word_order dag_scale geC0_conj ?length_mass_ge0 //.
by move: (word_mean s) (dag _) (u s) (u t) => Y Z a b; rewrite -!scalerAl -scalerAr scalerA.
Qed.

(* Since i is a site of Gamma, alpha is kappa times kappa^live. *)
Lemma average_candidates K :
  average (candidates K) value = M_up_to K * one_plus kappa S Gamma * dag (M_up_to K) - 1.
Proof.
rewrite average_and_then {1}/average sum_over_kinds /one_plus mulrDr mulrDl [RHS]addrAC.
have fresh s t : average (between_words given kappa J S i (identity_string, (s, t))) value =
                 word_mean s * 1 * dag (word_mean t).
  by rewrite average_between_words matrix_identity scale1r.
congr (_ - _ + _).
- by rewrite -sum_over_lengths; do 2!apply: eq_bigr => ? _; rewrite fresh.
- rewrite fresh average_single /word_value matrix_identity !scale1r dag_one.
  by rewrite !mulr1 scale1r.
have [_ _] := v_is_node; have := i_removable.2.
case: Gamma => [G /(_ G erefl) on_i /(_ G erefl) [/even_string_uniq uniq_G _ _ _]|_ _]; last first.
  by rewrite scaler0 mulr0 mul0r.
rewrite -sum_over_lengths; do 2!apply: eq_bigr => ? _.
rewrite average_between_words /exact_alpha (count_in_without uniq_G i_in_S on_i) exprS /=.
move: (matrix_of G) => X; rewrite [in LHS]scale_middle [in RHS]scale_middle.
by rewrite [LHS]scalerA [RHS]scalerA [in RHS]mulrCA [in RHS]mulrA.
Qed.

(* (I + alpha' Gamma') P *)
Definition proposal_value (x : proposal) : operator := one_plus kappa S' x.2 * pair_product x.1.

Lemma average_keep_and_pin w : good_candidate w ->
  average (keep_and_pin given kappa S' w) (fun x => proposal_value x - 1) = real_part (value w).
Proof.
move=> [[even_w _ outside] enough].
rewrite /real_part dag_scale geC0_conj ?exprn_ge0 // dag_matrix ?even_string_uniq // /keep_and_pin.
case: antihermitian; first by rewrite average_nil scaleN1r scalerN subrr scaler0.
rewrite scale1r half_of_twice /average big_map big_cons big_seq1.
have fits_w : fits S' [::] 2 (Some w.1) by split=> //; apply/allP.
have := @pinned_mean _ _ S' [::] 1 (Some w.1, kappa ^+ count_in S' (supp w.1)) fits_w.
rewrite /running /sigma /pinned_node /proposal_value /one_plus /exact_alpha.
move: (pin S' false _) (pin S' true _) (live_after_pin S' false (Some w.1))
      (live_after_pin S' true (Some w.1)) => x y /= -> ->.
rewrite !scale1r !cats0 pair_product_nil mulr1 -scalerDr addrACA -opprD -scalerA scalerBr => ->.
by rewrite half_of_twice [1 + _]addrC addrK scalerA -exprD subnK.
Qed.

Lemma average_proposals K :
  average (law K) proposal_value = M_up_to K * one_plus kappa S Gamma * dag (M_up_to K).
Proof.
have -> : average (law K) proposal_value = average (nonzero K) (fun x => proposal_value x - 1) + 1.
  rewrite proposals_split -average_sub {1}/average big_cons -/(average _ _) addrC -addrA.
  rewrite {2}/proposal_value /one_plus scaler0 addr0 pair_product_nil mulr1.
  by rewrite scalerBl scale1r scaler_suml [1 - _]addrC.
rewrite average_and_then (eq_average (sublaw_candidates K) average_keep_and_pin).
rewrite /average -real_part_sum => [|x /(sublaw_candidates K).1 [] //].
rewrite -/(average _ _) average_candidates real_part_hermitian ?subrK //.
move: (M_up_to K) => X; rewrite dag_sub 2!dag_mul dag_dag dag_add dag_one dag_scale.
by rewrite geC0_conj ?exprn_ge0 // (Gamma_hermitian v_consistent) mulrA.
Qed.

Lemma proposals_converge :
  converges (fun K => average (law K) proposal_value)
            (M beta S i * one_plus kappa S Gamma * dag (M beta S i)).
Proof.
have to_M := converges_shift (word_orders_converge parameters i_in_S).
apply: converges_ext (converges_mul (converges_mul to_M (converges_const _)) (converges_dag to_M)).
by move=> K; rewrite average_proposals.
Qed.
End Step.

Section Result.
Variables (C : complex_numbers) (sys : system C).

Theorem exact_step : exact_step_statement sys.
Proof.
move=> beta kappa J v i within v_is_node i_removable; split.
- by move=> K; case: (sublaw_kinds within v_is_node K).
- exact: proposals_mass.
- by move=> K x /(sublaw_proposals within v_is_node i_removable K).1 [? /child_is_node].
- exact: proposals_converge.
Qed.
End Result.
