(* Every statement, with its proof, in the paper's order.

   The proof files are loaded but not imported, so each statement's name means what the trusted
   files say. Coq checks the proofs, and a reader need not open them. *)
From mathcomp Require Import ssreflect.
From FermiGibbs Require Import Numbers Systems Gaussian Section2And3 Section4 Section5 ExactSampler.
From FermiGibbs Require Import PartitionFunction TimedDraws Walk Chance Section6.
From FermiGibbs Require MajoranaAlgebra AlphaBound Draws GroundStates.
From FermiGibbs Require Expectation Invariant JordanWigner NodeRatios.
From FermiGibbs Require PerturbedTrace SamplingRange SiteRemoval Structural Taylor Telescoping.
From FermiGibbs Require Traces TruncatedSampler Truncation TruncationError WordLaw.
From FermiGibbs Require ChildSampler ComplexLogarithm GibbsSampler TargetLaw TreeWalk.
From FermiGibbs Require DrawSampler EstimatorError WordSampler.
From FermiGibbs Require GaussianIntegral PolynomialMeans SykAsymptotics SykChances.
From FermiGibbs Require ExactClosedForm ExactCriterion ExactGibbs ExactStep ExactWords.
From FermiGibbs Require ExactAcceptance ExactRuns.

Theorem theorem_1_1 C : theorem_1_1_statement C.
Proof. exact: Structural.theorem_1_1. Qed.

Theorem theorem_1_2 C : theorem_1_2_statement C.
Proof. exact: GibbsSampler.theorem_1_2. Qed.

Theorem theorem_1_3 C : theorem_1_3_statement C.
Proof. exact: SykAsymptotics.theorem_1_3. Qed.

Theorem systems_exist C : systems_exist_statement C.
Proof. exact: JordanWigner.systems_exist. Qed.

Theorem algebra C (sys : system C) : algebra_statement sys.
Proof. exact: MajoranaAlgebra.algebra. Qed.

Theorem gaussian_states C (sys : system C) : gaussian_states_statement sys.
Proof. exact: GroundStates.gaussian_states. Qed.

Theorem telescoping C (sys : system C) : telescoping_statement sys.
Proof. exact: Telescoping.telescoping. Qed.

Theorem lemma_3_1 C (sys : system C) : lemma_3_1_statement sys.
Proof. exact: Taylor.lemma_3_1. Qed.

Theorem lemma_3_2 C (sys : system C) : lemma_3_2_statement sys.
Proof. exact: Draws.lemma_3_2. Qed.

Theorem corollary_3_3 C (sys : system C) : corollary_3_3_statement sys.
Proof. exact: WordLaw.corollary_3_3. Qed.

Theorem corollary_3_3_time C (sys : system C) : corollary_3_3_time_statement sys.
Proof. exact: WordSampler.corollary_3_3_time. Qed.

Theorem theorem_4_2 C (sys : system C) : theorem_4_2_statement sys.
Proof. exact: Structural.theorem_4_2. Qed.

Theorem lemma_4_3 C (sys : system C) : lemma_4_3_statement sys.
Proof. exact: Invariant.lemma_4_3. Qed.

Theorem corollary_4_4 C (sys : system C) : corollary_4_4_statement sys.
Proof. exact: Structural.corollary_4_4. Qed.

Theorem corollary_4_5 C (sys : system C) : corollary_4_5_statement sys.
Proof. exact: Invariant.corollary_4_5. Qed.

Theorem corollary_4_6 C (sys : system C) : corollary_4_6_statement sys.
Proof. exact: Invariant.corollary_4_6. Qed.

Theorem lemma_4_7 C (sys : system C) : lemma_4_7_statement sys.
Proof. exact: Expectation.lemma_4_7. Qed.

Theorem lemma_4_8 C (sys : system C) : lemma_4_8_statement sys.
Proof. exact: AlphaBound.lemma_4_8. Qed.

Theorem lemma_4_9 C (sys : system C) : lemma_4_9_statement sys.
Proof. exact: Structural.lemma_4_9. Qed.

Theorem corollary_4_10 C (sys : system C) : corollary_4_10_statement sys.
Proof. exact: Structural.corollary_4_10. Qed.

Theorem lemma_5_1 C (sys : system C) : lemma_5_1_statement sys.
Proof. exact: AlphaBound.lemma_5_1. Qed.

Theorem partition_estimate C (sys : system C) : partition_estimate_statement sys.
Proof. exact: EstimatorError.partition_estimate. Qed.

Theorem lemma_5_2 C (sys : system C) : lemma_5_2_statement sys.
Proof. exact: EstimatorError.lemma_5_2. Qed.

Theorem corollary_5_3 C (sys : system C) : corollary_5_3_statement sys.
Proof. exact: SamplingRange.corollary_5_3. Qed.

Theorem corollary_5_3_estimate C (sys : system C) : corollary_5_3_estimate_statement sys.
Proof. exact: EstimatorError.corollary_5_3_estimate. Qed.

Theorem theorem_5_5 C : theorem_5_5_statement C.
Proof. exact: TreeWalk.theorem_5_5. Qed.

Theorem lemma_5_6 C : lemma_5_6_statement C.
Proof. exact: PerturbedTrace.lemma_5_6. Qed.

Theorem lemma_5_6_complex C : lemma_5_6_complex_statement C.
Proof. exact: ComplexLogarithm.lemma_5_6_complex. Qed.

Theorem lemma_5_7 C (sys : system C) : lemma_5_7_statement sys.
Proof. exact: Expectation.lemma_5_7. Qed.

Theorem lemma_5_8 C (sys : system C) : lemma_5_8_statement sys.
Proof. exact: NodeRatios.lemma_5_8. Qed.

Theorem lemma_5_8_time C (sys : system C) : lemma_5_8_time_statement sys.
Proof. exact: ChildSampler.lemma_5_8_time. Qed.

Theorem lemma_5_9 C (sys : system C) : lemma_5_9_statement sys.
Proof. exact: SiteRemoval.lemma_5_9. Qed.

Theorem lemma_5_10 C (sys : system C) : lemma_5_10_statement sys.
Proof. exact: NodeRatios.lemma_5_10. Qed.

Theorem theorem_5_11 C : theorem_5_11_statement C.
Proof. exact: GibbsSampler.theorem_5_11. Qed.

Theorem lemma_5_12 C (sys : system C) : lemma_5_12_statement sys.
Proof. exact: TruncatedSampler.lemma_5_12. Qed.

Theorem lemma_5_12_time C (sys : system C) : lemma_5_12_time_statement sys.
Proof. exact: DrawSampler.lemma_5_12_time. Qed.

Theorem lemma_5_14 C (sys : system C) : lemma_5_14_statement sys.
Proof. exact: Truncation.lemma_5_14. Qed.

Theorem lemma_5_15 C (sys : system C) : lemma_5_15_statement sys.
Proof. exact: TruncatedSampler.lemma_5_15. Qed.

Theorem lemma_5_16 C (sys : system C) : lemma_5_16_statement sys.
Proof. exact: TruncationError.lemma_5_16. Qed.

Theorem lemma_5_17 C (sys : system C) : lemma_5_17_statement sys.
Proof. exact: TruncationError.lemma_5_17. Qed.

Theorem lemma_5_17_on_T C (sys : system C) : lemma_5_17_on_T_statement sys.
Proof. exact: TargetLaw.lemma_5_17_on_T. Qed.

Theorem lemma_6_1 C : lemma_6_1_statement C.
Proof. exact: SykAsymptotics.lemma_6_1. Qed.

Theorem lemma_6_2 C (sys : system C) : lemma_6_2_statement sys.
Proof. exact: Traces.lemma_6_2. Qed.

Theorem lemma_6_3 C : lemma_6_3_statement C.
Proof. exact: SykAsymptotics.lemma_6_3. Qed.

Theorem lemma_6_4 C : lemma_6_4_statement C.
Proof. exact: SykAsymptotics.lemma_6_4. Qed.

Theorem theorem_6_5 C : theorem_6_5_statement C.
Proof. exact: SykAsymptotics.theorem_6_5. Qed.

Theorem corollary_6_6 C : corollary_6_6_statement C.
Proof. exact: SykAsymptotics.corollary_6_6. Qed.

(* This project's stronger form of Theorem 6.5, and what section 6's chances mean. *)

Theorem syk_every_beta C : syk_every_beta_statement C.
Proof. exact: SykAsymptotics.syk_every_beta. Qed.

Theorem syk_explicit C : syk_explicit_statement C.
Proof. exact: SykChances.syk_explicit. Qed.

Theorem chance_bounds_probability C index : chance_bounds_probability_statement C index.
Proof. exact: PolynomialMeans.chance_bounds_probability. Qed.

Theorem mean_is_gaussian_integral C index : mean_is_gaussian_integral_statement C index.
Proof. exact: GaussianIntegral.mean_is_gaussian_integral. Qed.

(* This project's exact sampler. *)

Theorem exact_words C (sys : system C) : exact_words_statement sys.
Proof. exact: ExactWords.exact_words. Qed.

Theorem exact_criterion C (sys : system C) : exact_criterion_statement sys.
Proof. exact: ExactCriterion.exact_criterion. Qed.

Theorem exact_closed_form C (sys : system C) : exact_closed_form_statement sys.
Proof. exact: ExactClosedForm.exact_closed_form. Qed.

Theorem exact_step C (sys : system C) : exact_step_statement sys.
Proof. exact: ExactStep.exact_step. Qed.

Theorem exact_mixture C (sys : system C) : exact_mixture_statement sys.
Proof. exact: ExactGibbs.exact_mixture. Qed.

Theorem exact_rejection C (sys : system C) : exact_rejection_statement sys.
Proof. exact: ExactGibbs.exact_rejection. Qed.

Theorem exact_acceptance C (sys : system C) : exact_acceptance_statement sys.
Proof. exact: ExactAcceptance.exact_acceptance. Qed.

Theorem exact_sampler C (sys : system C) : exact_sampler_statement sys.
Proof. exact: ExactRuns.exact_sampler. Qed.
