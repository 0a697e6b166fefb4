(* Every statement, with its proof, in the paper's order.

   The proof files are loaded but not imported, so each statement's name means what the trusted
   files say. Coq checks the proofs, and a reader need not open them. *)
From mathcomp Require Import ssreflect.
From FermiGibbs Require Import Numbers Systems Section2And3 Section4 Section5 ExactSampler.
From FermiGibbs Require MajoranaAlgebra AlphaBound Draws.
From FermiGibbs Require Expectation Invariant JordanWigner NodeRatios.
From FermiGibbs Require PerturbedTrace SamplingRange SiteRemoval Structural Taylor Telescoping.
From FermiGibbs Require Traces TruncatedSampler Truncation TruncationError WalkConditions WordLaw.
From FermiGibbs Require ExactClosedForm ExactCriterion ExactGibbs ExactStep ExactWords.
From FermiGibbs Require ExactAcceptance ExactRuns.

Theorem theorem_1_1 C : theorem_1_1_statement C.
Proof. exact: Structural.theorem_1_1. Qed.

Theorem systems_exist C : systems_exist_statement C.
Proof. exact: JordanWigner.systems_exist. Qed.

Theorem algebra C (sys : system C) : algebra_statement sys.
Proof. exact: MajoranaAlgebra.algebra. Qed.

Theorem telescoping C (sys : system C) : telescoping_statement sys.
Proof. exact: Telescoping.telescoping. Qed.

Theorem lemma_3_1 C (sys : system C) : lemma_3_1_statement sys.
Proof. exact: Taylor.lemma_3_1. Qed.

Theorem lemma_3_2 C (sys : system C) : lemma_3_2_statement sys.
Proof. exact: Draws.lemma_3_2. Qed.

Theorem corollary_3_3 C (sys : system C) : corollary_3_3_statement sys.
Proof. exact: WordLaw.corollary_3_3. Qed.

Theorem theorem_4_2 C (sys : system C) : theorem_4_2_statement sys.
Proof. exact: Structural.theorem_4_2. Qed.

Theorem lemma_4_3 C (sys : system C) : lemma_4_3_statement sys.
Proof. exact: Invariant.lemma_4_3. Qed.

Theorem corollary_4_4 C (sys : system C) : corollary_4_4_statement sys.
Proof. exact: Invariant.corollary_4_4. Qed.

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

Theorem corollary_5_3 C (sys : system C) : corollary_5_3_statement sys.
Proof. exact: SamplingRange.corollary_5_3. Qed.

Theorem lemma_5_6 C : lemma_5_6_statement C.
Proof. exact: PerturbedTrace.lemma_5_6. Qed.

Theorem lemma_5_7 C (sys : system C) : lemma_5_7_statement sys.
Proof. exact: Expectation.lemma_5_7. Qed.

Theorem lemma_5_8 C (sys : system C) : lemma_5_8_statement sys.
Proof. exact: NodeRatios.lemma_5_8. Qed.

Theorem lemma_5_9 C (sys : system C) : lemma_5_9_statement sys.
Proof. exact: SiteRemoval.lemma_5_9. Qed.

Theorem lemma_5_10 C (sys : system C) : lemma_5_10_statement sys.
Proof. exact: NodeRatios.lemma_5_10. Qed.

Theorem theorem_5_11 C (sys : system C) : theorem_5_11_statement sys.
Proof. exact: WalkConditions.theorem_5_11. Qed.

Theorem lemma_5_12 C (sys : system C) : lemma_5_12_statement sys.
Proof. exact: TruncatedSampler.lemma_5_12. Qed.

Theorem lemma_5_14 C (sys : system C) : lemma_5_14_statement sys.
Proof. exact: Truncation.lemma_5_14. Qed.

Theorem lemma_5_15 C (sys : system C) : lemma_5_15_statement sys.
Proof. exact: TruncatedSampler.lemma_5_15. Qed.

Theorem lemma_5_16 C (sys : system C) : lemma_5_16_statement sys.
Proof. exact: TruncationError.lemma_5_16. Qed.

Theorem lemma_5_17 C (sys : system C) : lemma_5_17_statement sys.
Proof. exact: TruncationError.lemma_5_17. Qed.

Theorem lemma_6_2 C (sys : system C) : lemma_6_2_statement sys.
Proof. exact: Traces.lemma_6_2. Qed.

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
