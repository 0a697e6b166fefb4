(* Lemma 4.3 and Corollaries 4.5 and 4.6, for any N > 0.

   They are parts of one invariant. The draws lie inside S, so after step (d) Gamma has at most two
   sites outside the new S: the one that it had, and the one just removed. Step (f) pins them. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section4.
From FermiGibbs Require Import Limits Strings Draws Runs Pinning.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section WellFormed.
Variables (C : complex_numbers) (sys : system C).
Notation node := (node C (modes sys).*2).
Implicit Types v : node.

Record well_formed v : Prop := WellFormed {
  well_formed_consistent :> consistent v;
  remaining_uniq : uniq (remaining v);
  Gamma_not_scalar : supp_opt (Gamma v) = [::] -> Gamma v = None;
  alpha_nonnegative : 0 <= alpha v;
  weight_real : weight v \is Num.real }.

Lemma count_in_outside (S w : seq (site_of sys)) : (count_in S w + count_outside S w)%N = size w.
Proof. exact: count_predC. Qed.

(* An even string cannot consist of its one site outside S. *)
Lemma Gamma_meets_remaining v s :
  well_formed v -> Gamma v = Some s -> (0 < count_in (remaining v) (supp s))%N.
Proof.
move=> wf is_s; move: (Gamma_fits wf) (Gamma_not_scalar wf); rewrite is_s /=.
case=> /even_string_size even_size _ few not_scalar; rewrite lt0n; apply/eqP=> none_in.
move: few; rewrite -[count_outside _ _]add0n -{1}none_in count_in_outside.
by case: (supp s) even_size not_scalar => [_ /(_ erefl)|? []].
Qed.

Lemma next_site_in_Gamma v s i :
  well_formed v -> Gamma v = Some s -> next_site v = Some i -> i \in supp s.
Proof.
move=> wf is_s; have := Gamma_meets_remaining wf is_s.
rewrite /next_site is_s /count_in -size_filter /=; case inner: (filter _ _) => [|k rest] // _ [<-].
by have := mem_head k rest; rewrite -inner mem_filter => /andP[].
Qed.

Lemma Gamma_at_leaf v : well_formed v -> remaining v = [::] -> Gamma v = None.
Proof.
move=> wf none_left; case is_s: (Gamma v) => [s|] //.
by have := Gamma_meets_remaining wf is_s; rewrite none_left /count_in count_pred0.
Qed.

Lemma running_at_leaf v : well_formed v -> remaining v = [::] -> running v = sigma v.
Proof. by move=> wf none_left; rewrite /running Gamma_at_leaf // scaler0 addr0 mul1r. Qed.

Lemma pair_product_self_adjoint m :
  matching m -> dag (pair_product (sys := sys) m) = pair_product m.
Proof.
elim: m => [|[k l] m IH]; first by rewrite pair_product_nil dag_one.
rewrite /matching /= inE negb_or => /and3P[/andP[neq k_free] l_free /IH dag_m].
rewrite pair_product_cons dag_mul dag_m dag_add dag_one matrix_hermitian //= ?inE ?neq //.
apply: commrD; first exact: commr1.
by apply/esym/matrix_commutes_with_pairs; rewrite /= k_free l_free.
Qed.

Lemma sigma_hermitian v : well_formed v -> dag (sigma v) = sigma v.
Proof.
move=> wf; rewrite dag_scale (conj_Creal (weight_real wf)).
by rewrite pair_product_self_adjoint //; apply: pairs_match wf.
Qed.

Lemma sigma_commutes v S b G a :
  fits S (pairs v) b G -> GRing.comm (sigma v) (1 + a *: matrix_opt G).
Proof.
move=> fits_G; apply: commrD; first exact: commr1.
case: G fits_G => [s [_ /matrix_commutes_with_pairs commutes _]|_] /=.
  rewrite /GRing.comm /sigma; move: (matrix_of s) (pair_product _) commutes => X W commutes.
  by rewrite -!scalerAl -!scalerAr commutes !scalerA mulrC.
by rewrite scaler0; apply: commr0.
Qed.

Lemma Gamma_factor_hermitian v : well_formed v ->
  dag (1 + alpha v *: matrix_opt (Gamma v)) = 1 + alpha v *: matrix_opt (Gamma v).
Proof.
by move=> wf; rewrite dag_add dag_one dag_scale (Gamma_hermitian wf) geC0_conj ?alpha_nonnegative.
Qed.

Lemma running_hermitian v : well_formed v -> dag (running v) = running v.
Proof.
move=> wf; rewrite dag_mul sigma_hermitian // Gamma_factor_hermitian //.
exact: sigma_commutes (Gamma_fits wf).
Qed.
End WellFormed.

Section Iteration.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Notation site := (site_of sys).
Notation node := (node C (modes sys).*2).
Notation draw := (draw (modes sys).*2).
Notation given := (run_with sys N beta).
Implicit Types (v : node) (S : seq site) (first second : draw).

Lemma draw_fits S i m x : unpaired m S -> valid_draw S i x -> fits S m 0 x.2.
Proof.
case: x => t [s|] // /allP free [_ /(_ s erefl)[even_s inside_s _ _]]; split=> //.
  by apply/allP=> k /(allP inside_s)/free.
by move: inside_s; rewrite /inside all_count0 leqn0.
Qed.

(* Gamma and alpha after step (d). *)
Definition after_update v first second (u : nat) :=
  updated given u (Gamma v) (alpha v) first (draw_adjoint second).

Lemma before_absorbingE v i first second u sign : next_site v = Some i ->
  before_absorbing given v (first, second, u, sign) =
  pinned_node (without i (remaining v)) (pairs v) (weight v) sign
              (hermitian_part given (after_update v first second u)).
Proof. by rewrite /before_absorbing => ->. Qed.

Lemma after_update_fits v i first second u : consistent v ->
  valid_draw (remaining v) i first -> valid_draw (remaining v) i second ->
  fits (without i (remaining v)) (pairs v) 2 (after_update v first second u).1.
Proof.
case=> _ free fits_G _ /(draw_fits free) fits_1 /valid_draw_adjoint/(draw_fits free) fits_2.
have fits_1G := fits_multiply fits_1 fits_G.
apply: fits_without; case: u => [|[|[|[|[|[|[|u]]]]]]].
- exact: (fits_multiply fits_1G fits_2).
- exact: fits_G.
- exact: fits_more fits_1.
- exact: fits_more fits_2.
- exact: fits_1G.
- exact: (fits_multiply fits_G fits_2).
- exact: fits_more (fits_multiply fits_1 fits_2).
- exact: (fits_multiply fits_1G fits_2).
Qed.

Lemma before_absorbing_consistent v i first second u sign :
  consistent v -> next_site v = Some i ->
  valid_draw (remaining v) i first -> valid_draw (remaining v) i second ->
  consistent (before_absorbing given v (first, second, u, sign)).
Proof.
move=> ok next first_ok second_ok; have fits_new := after_update_fits u ok first_ok second_ok.
rewrite (before_absorbingE _ _ _ _ next); apply: pinned_consistent.
- exact: pairs_match.
- exact/unpaired_without/remaining_unpaired.
- exact: hermitian_part_fits.
- exact: hermitian_part_hermitian fits_new.
Qed.

Hypothesis N_positive : 0 < N.

Lemma after_update_nonnegative v first second u :
  0 <= alpha v -> 0 <= (after_update v first second u).2.
Proof.
have := draw_scale_ge0 beta first (ltW N_positive).
have := draw_scale_ge0 beta (draw_adjoint second) (ltW N_positive).
have := ltW (first_update_chance_positive sys); rewrite /after_update /updated.
move: (scale _ first) (scale _ (draw_adjoint _)) => b1 b2 q_ge0 b2_ge0 b1_ge0 a_ge0.
by case: u => [|[|[|[|[|[|[|u]]]]]]]; rewrite /= ?div1r ?mulr_ge0 ?invr_ge0 ?ler0n.
Qed.

Lemma before_absorbing_nonnegative v c : 0 <= alpha v -> 0 <= alpha (before_absorbing given v c).
Proof.
case next: (next_site v) => [i|]; last by rewrite /before_absorbing next.
case: c => [[[first second] u] sign] a_ge0; rewrite (before_absorbingE _ _ _ _ next).
have [->|[-> _]] := hermitian_part_cases N beta (after_update v first second u); first exact: lexx.
exact: after_update_nonnegative.
Qed.

Lemma child_well_formed J v c :
  well_formed v -> possible given J v c -> well_formed (child given v c).
Proof.
move=> wf open; have a_ge0 := before_absorbing_nonnegative c (alpha_nonnegative wf); split.
- case/mapP: open => _ /choicesP[i x y u sign next /mu_valid x_ok /mu_valid y_ok _] ->.
  exact/absorb_consistent/(before_absorbing_consistent u sign wf next x_ok y_ok).
- have [i next] := possible_next_site open.
  by rewrite (remaining_child _ _ _ next) filter_uniq ?remaining_uniq.
- exact: absorb_no_scalar.
- by rewrite /child; have [->|[sign ->]] := absorb_cases N beta (before_absorbing given v c).
have := weight_child N beta v c; cbv zeta.
move: (alpha _) (ger0_real a_ge0) (weight_real wf) => a real_a real_w.
by rewrite !inE => /or3P[] /eqP-> //; rewrite rpredM // rpredD ?rpredN ?rpred1.
Qed.

Lemma root_well_formed : well_formed (root_node given).
Proof.
split; rewrite /= ?enum_uniq ?realn //.
by split=> //; [apply/allP | apply: hermitian_none].
Qed.

Lemma reachable_well_formed J j v : reachable given J j v -> well_formed v.
Proof. by elim=> [|k w c _]; [apply: root_well_formed | apply: child_well_formed]. Qed.
End Iteration.

Section Results.
Variables (C : complex_numbers) (sys : system C).

Theorem lemma_4_3 : lemma_4_3_statement sys.
Proof.
move=> N beta [N_positive _ _] J j v /(reachable_well_formed N_positive) wf /=.
rewrite all_cat [all _ _](remaining_unpaired wf).
by case: (Gamma v) (Gamma_fits wf) => [s []|].
Qed.

Theorem corollary_4_5 : corollary_4_5_statement sys.
Proof.
move=> N beta [N_positive _ _] J j v at_v is_last; rewrite is_last in at_v.
have wf := reachable_well_formed N_positive at_v; have none_left := reachable_leaf at_v.
by split; [apply: Gamma_at_leaf | apply: running_at_leaf].
Qed.

Theorem corollary_4_6 : corollary_4_6_statement sys.
Proof.
by move=> N beta [N_positive _ _] J j v /(reachable_well_formed N_positive)/running_hermitian.
Qed.
End Results.
