(* The statements of section 4, and Theorem 1.1. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Gaussian.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

Section Statements.
Variables (C : complex_numbers) (sys : system C).
Notation n := (modes sys).
Notation node := (node C n.*2).
Notation R := (locality sys).
Notation d := (degree sys).
Notation L := (strength sys).
Notation g := (gammas sys).

(* Every node that Algorithm 4.1 can hold after j iterations has the property. *)
Definition always (N beta : C) (property : nat -> node -> Prop) :=
  forall J j v, reachable (run_with sys N beta) J j v -> property j v.

(* Between steps (f) and (g) of every iteration, the node has the property. *)
Definition always_before_absorbing (N beta : C) (property : node -> Prop) :=
  let given := run_with sys N beta in
  forall J j v c, reachable given J j v -> possible given J v c ->
  property (before_absorbing given v c).

(* The runs have a probability law, and E[sigma] = exp(-beta H). *)
Definition mean_is_boltzmann (N beta : C) :=
  let given := run_with sys N beta in
  let probabilities J := [seq x.1 | x <- leaves given (mu given J) (root_node given)] in
  [/\ forall J p, p \in probabilities J -> 0 <= p,
      tends (fun J => \sum_(p <- probabilities J) p) 1
    & converges (fun J => leaf_sum given (mu given J) (root_node given))
                (exp (- beta *: hamiltonian sys))].

(* Every sigma_j, and not only the output, is an unnormalized Gaussian state. For that, section 2
   asks for a positive constant, which needs the strict form of Lemma 4.8. *)
Definition theorem_4_2_statement :=
  forall N beta, 24%:R <= N -> admissible sys N beta ->
  always N beta (fun _ v =>
    [/\ matching (pairs v), 0 < weight v & unnormalized_gaussian g (sigma v)]) /\
  mean_is_boltzmann N beta.

(* P_j is the paired sites, T_j the support of Gamma, and S_j the sites remaining. *)
Definition lemma_4_3_statement :=
  forall N beta, admissible sys N beta -> always N beta (fun _ v =>
    let T := supp_opt (Gamma v) in
    all (fun k => k \notin paired (pairs v)) (remaining v ++ T) /\
    (count_outside (remaining v) T <= 1)%N).

(* The paper remarks that the multiple is not yet shown to be positive. It is real for every N, and
   positive, as "unnormalized Gaussian state" asks, under Theorem 4.2's N >= 24. *)
Definition corollary_4_4_statement :=
  forall N beta, admissible sys N beta -> always N beta (fun _ v =>
    [/\ matching (pairs v),
        exists c rho, [/\ c \is Num.real, gaussian g rho & sigma v = c *: rho]
      & 24%:R <= N -> unnormalized_gaussian g (sigma v)]).

Definition corollary_4_5_statement :=
  forall N beta, admissible sys N beta ->
  always N beta (fun j v => j = n.*2 -> Gamma v = None /\ running v = sigma v).

Definition corollary_4_6_statement :=
  forall N beta, admissible sys N beta -> always N beta (fun _ v => dag (running v) = running v).

(* The second part is the identity for one iteration, on which the proof rests. *)
Definition lemma_4_7_statement :=
  forall N beta, admissible sys N beta ->
  let given := run_with sys N beta in
  mean_is_boltzmann N beta /\
  always N beta (fun _ v => forall i, next_site v = Some i ->
    converges (fun J => \sum_(c <- choices given (mu given J) v) c.1 *: running (child given v c.2))
              (M beta (remaining v) i * running v * dag (M beta (remaining v) i))).

(* N >= 24 is erratum F4, and the bound before step (g) is G1. |T| - b counts T's sites in S. *)
Definition lemma_4_8_statement :=
  forall N beta, 24%:R <= N -> admissible sys N beta ->
  let bounded (v : node) :=
    0 <= alpha v <= 24%:R / N * (1 - R%:R^-1) ^+ count_in (remaining v) (supp_opt (Gamma v)) in
  always N beta (fun _ v => bounded v) /\ always_before_absorbing N beta bounded.

Definition lemma_4_9_statement :=
  forall beta, 0 <= beta -> beta * L <= (48 * R * d)%:R^-1 ->
  always 24%:R beta (fun j v => j = n.*2 -> 0 <= \tr (sigma v)).

Definition corollary_4_10_statement :=
  forall beta, 0 <= beta -> beta * L <= (48 * R * d)%:R^-1 ->
  convex_gaussian g (gibbs_state sys beta) /\ mixture_of_matching_states (gibbs_state sys beta).
End Statements.

(* The threshold depends on the bounds R, d and L, and not on the size. A geometrically local
   Hamiltonian has such bounds; no geometry is defined here. *)
Definition theorem_1_1_statement (C : complex_numbers) :=
  forall (R d : nat) (L : C), 0 <= L -> exists2 threshold : C, 0 < threshold &
  forall (sys : system C) beta,
    (locality sys <= R)%N -> (degree sys <= d)%N -> strength sys <= L -> 0 <= beta <= threshold ->
    convex_gaussian (gammas sys) (gibbs_state sys beta) /\
    mixture_of_matching_states (gibbs_state sys beta).
