(* A proposal of the exact sampler is accepted with probability at least (1 - kappa) / 2.

   The tangent to the exponential gives the Peierls-Bogoliubov inequality. Every term that leaves
   with a site has mean zero without it, so removing a site never raises the partition function. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import Limits Positivity ScalarExp Spectral Strings Traces Pinning.
From FermiGibbs Require Import ExactStep ExactGibbs.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Tangent.
Variables (C : complex_numbers) (D : nat).
Implicit Types X Y Q : 'M[C]_D.+1.

Lemma trace_by_spectrum X spectrum projector Y f Q : spectral_resolution X spectrum projector ->
  (forall x, Y * projector x = f x *: projector x) ->
  \tr (Y * Q) = \sum_(x <- spectrum) f x * \tr (projector x * Q).
Proof.
move=> resolution /(spectral_sum resolution) ->; rewrite mulr_suml raddf_sum.
by apply: eq_bigr => x _; rewrite -scalerAl; apply: mxtraceZ.
Qed.

Lemma operator_tangent Y Q x : dag Y = Y -> positive_semidefinite Q -> x \is Num.real ->
  scalar_exp x * ((1 - x) * \tr Q + \tr (Y * Q)) <= \tr (exp Y * Q).
Proof.
move=> /spectral_theorem[spectrum [P resolution]] Q_psd x_real.
have eigen := projector_eigen resolution; have expand := trace_by_spectrum Q resolution.
rewrite (expand _ _ eigen) (expand _ _ (fun y => exp_eigen (eigen y))) -{1}[Q]mul1r.
rewrite (expand 1 (fun=> 1)) => [|y]; last by rewrite mul1r scale1r.
rewrite mulr_sumr -big_split mulr_sumr big_seq [X in _ <= X]big_seq; apply: ler_sum => y y_in /=.
rewrite mul1r -mulrDl mulrA ler_wpM2r //.
  exact: trace_mul_ge0 (projector_psd resolution y_in) Q_psd.
rewrite -{2}[y](addNKr x) scalar_expD ler_pM2l ?scalar_exp_gt0 // -addrA.
by rewrite scalar_exp_ge_tangent // rpredD ?rpredN // (spectrum_real resolution).
Qed.

Lemma peierls_bogoliubov X Y : dag X = X -> dag Y = Y ->
  \tr (exp X) + \tr (exp X * (Y - X)) <= \tr (exp Y).
Proof.
move=> /spectral_theorem[spectrum [P resolution]] hermitian.
have eigen := projector_eigen resolution; have of_exp x := exp_eigen (eigen x).
rewrite (spectral_trace resolution of_exp) (trace_by_spectrum _ resolution of_exp) -big_split.
rewrite -[exp Y]mulr1 -(projectors_sum resolution) mulr_sumr [X in _ <= X]raddf_sum.
rewrite big_seq [X in _ <= X]big_seq; apply: ler_sum => x x_in /=.
have := operator_tangent hermitian (projector_psd resolution x_in) (spectrum_real resolution x_in).
congr (_ <= _); rewrite -mulrDr [\tr (P x * _)]mxtrace_mulC mulmxE (mulrBl (P x)) eigen.
by rewrite -scaleNr mxtraceD mxtraceZ; congr (_ * _); move: (\tr _) (\tr _) => a b; ring.
Qed.
End Tangent.

Section Acceptance.
Variables (C : complex_numbers) (sys : system C).

Lemma removed_terms_have_mean_zero beta (S : seq (site_of sys)) i :
  \tr (boltzmann beta (without i S) * (restricted S - restricted (without i S))) = 0.
Proof.
rewrite {1}/restricted (bigID (fun a : C * string_of sys => i \in supp a.2)) /=.
rewrite -(eq_bigl _ _ (fun a : C * string_of sys => inside_without i S (supp a.2))) addrK.
rewrite mulr_sumr raddf_sum big1_seq // => a /andP[/andP[_ i_in] /term_even even_a].
rewrite -scalerAr /= mxtraceZ (trace_times_string _ _ i_in) ?mulr0 //.
- exact: even_string_uniq.
- exact: even_string_size.
by apply: boltzmann_is_even; rewrite mem_without eqxx.
Qed.

Lemma removal_lowers_Z beta (S : seq (site_of sys)) i : 0 <= beta ->
  \tr (boltzmann beta (without i S)) <= \tr (boltzmann beta S).
Proof.
move=> beta_ge0; have hermitian S0 := @exponent_is_hermitian C sys beta S0 beta_ge0.
have := peierls_bogoliubov (hermitian (without i S)) (hermitian S).
by rewrite -scalerBr -scalerAr mxtraceZ removed_terms_have_mean_zero mulr0 addr0.
Qed.

Lemma node_vote_size beta kappa J (v : exact_node (modes sys).*2) :
  within_criterion sys beta kappa J -> is_node v ->
  `|mean_vote beta kappa (node_sites v) (node_string v)| <= kappa.
Proof.
move=> within [_ _]; have [_ /andP[/ltW ? /ltW ?] _] := within.1.
case: (node_string v) => [G /(_ G erefl) [_ _ live _]|_].
  by apply: le_trans (mean_vote_size within _ _) _; apply: ler_iXnr.
by rewrite /mean_vote /thermal_mean mulr0 mxtrace0 mul0r mulr0 normr0.
Qed.

Theorem exact_acceptance : exact_acceptance_statement sys.
Proof.
move=> beta kappa J v i within v_is_node _ Z'; have [beta_ge0 /andP[_ /ltW kappa_le1] _] := within.1.
have lower := removal_lowers_Z (node_sites v) i beta_ge0; split=> //.
have almost := node_is_almost_node v_is_node; have Z'_gt0 : 0 < Z' := Z_gt0 within _.
rewrite (trace_of_node within almost) ler_pdivlMr ?mulr_gt0 ?ltr0n // mulrA divfK ?pnatr_eq0 //.
rewrite [X in X <= _]mulrC; apply: ler_pM (ltW Z'_gt0) _ lower _; first by rewrite subr_ge0.
rewrite lerD2l; apply: real_lerNnormlW (node_vote_size within v_is_node).
exact: (mean_vote_real within _ (Gamma_hermitian almost)).
Qed.
End Acceptance.
