(* The statements of the project's own theorem (docs/porting-exact.md). They are not
   the paper's. The cost is not stated here. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems ExactPrograms.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

Section Statements.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation node := (exact_node (modes sys).*2).
Notation R := (locality sys).
Notation d := (degree sys).
Notation L := (strength sys).
Notation given beta := (run_with sys 1 beta).

(* ---- The range ---- *)

(* The package takes J to be the largest coupling. Any larger number serves too. *)
Definition exact_parameters (beta kappa J : C) :=
  [/\ 0 <= beta, 0 < kappa < 1 & forall x, coupling (given beta) kappa x <= J].

(* (1 + kappa) W <= 2, where W is the square of the sum of all the u_t. *)
Definition criterion (beta kappa J : C) :=
  forall K, (1 + kappa) * (\sum_(t < K) length_mass (given beta) kappa J t) ^+ 2 <= 2%:R.

Definition within_criterion (beta kappa J : C) :=
  exact_parameters beta kappa J /\ criterion beta kappa J.

(* ---- Nodes ---- *)

Definition is_node (v : node) :=
  let S := node_sites v in
  [/\ matching (node_pairs v),
      all (fun k => k \notin paired (node_pairs v)) (S ++ supp_opt (node_string v))
    & forall G, node_string v = Some G ->
      [/\ even_string G, ~~ antihermitian G, (0 < count_in S (supp G))%N
        & (count_outside S (supp G) <= 1)%N]].

(* The sampler takes the least such site, and a look-ahead another. Any of them serves. *)
Definition removable (v : node) (i : site) :=
  i \in node_sites v /\ forall G, node_string v = Some G -> i \in supp G.

(* alpha = kappa^live *)
Definition exact_alpha (kappa : C) (S : seq site) (G : option string) : C :=
  kappa ^+ count_in S (supp_opt G).

(* I + alpha Gamma *)
Definition one_plus (kappa : C) (S : seq site) (G : option string) : operator :=
  1 + exact_alpha kappa S G *: matrix_opt G.

(* exp(-beta H^S / 2) (I + alpha Gamma) exp(-beta H^S / 2) sigma *)
Definition node_operator (beta kappa : C) (v : node) : operator :=
  let half := boltzmann (beta / 2%:R) (node_sites v) in
  half * one_plus kappa (node_sites v) (node_string v) * half * pair_product (node_pairs v).

Definition node_state (beta kappa : C) (v : node) : operator :=
  (\tr (node_operator beta kappa v))^-1 *: node_operator beta kappa v.

(* <Gamma> in the Gibbs state of H^S. *)
Definition thermal_mean (beta : C) (S : seq site) (G : option string) : C :=
  \tr (boltzmann beta S * matrix_opt G) / \tr (boltzmann beta S).

(* ---- The statements ---- *)

(* Order t of M is Lemma 3.1's. No bound on beta is needed. *)
Definition exact_words_statement :=
  forall beta kappa J (S : seq site) (i : site), exact_parameters beta kappa J -> i \in S ->
  let law t := words (given beta) kappa J S i t in
  let order t : operator :=
    length_mass (given beta) kappa J t *:
    \sum_(x <- law t) x.1 *: (kappa ^+ x.2.2 *: matrix_of x.2.1) in
  [/\ forall t,
        order t = beta ^+ t *: \sum_(x <- taylor_terms (given beta) S i t) x.1 *: matrix_of x.2,
      converges (fun K => \sum_(t < K) order t) (M beta S i),
      forall t, \sum_(x <- law t) x.1 <= 1
    & forall t p Lambda budget, (p, (Lambda, budget)) \in law t ->
      0 <= p /\ (count_in (without i S) (supp Lambda) <= budget)%N].

(* J is the largest coupling. *)
Definition exact_criterion_statement :=
  forall beta, 0 <= beta -> beta * L <= (14 * R * d)%:R^-1 ->
  let kappa := 1 - R%:R^-1 in
  exists x : site, within_criterion beta kappa (coupling (given beta) kappa x).

(* The test of reference/criterion.py: with m = a/b, it raises the closed form
   (1 - beta J m)^(-1/m) <= 2 / (1 + kappa) to the power a. *)
Definition exact_closed_form_statement :=
  forall beta kappa J (a b : nat), exact_parameters beta kappa J ->
  let m := spread (given beta) kappa in
  m = a%:R / b%:R -> 0 < 1 - beta * J * m ->
  1 <= (2%:R / (1 + kappa)) ^+ a * (1 - beta * J * m) ^+ b -> criterion beta kappa J.

Definition exact_step_statement :=
  forall beta kappa J v i, within_criterion beta kappa J -> is_node v -> removable v i ->
  let S := node_sites v in
  let law K := proposals (given beta) kappa J K S i (node_string v) in
  [/\ (* The kinds fit, the proposal has a probability law, and every child is a node. *)
      forall K, \sum_(x <- kinds (given beta) kappa J K (node_string v)) x.1 <= 1,
      forall K, \sum_(x <- law K) x.1 = 1,
      forall K x, x \in law K -> 0 <= x.1 /\ is_node (exact_child v i x.2)
    & (* E[(I + alpha' Gamma') P] = M (I + alpha Gamma) M^dag *)
      converges
        (fun K => \sum_(x <- law K)
                  x.1 *: (one_plus kappa (without i S) x.2.2 * pair_product x.2.1))
        (M beta S i * one_plus kappa S (node_string v) * dag (M beta S i))].

Definition exact_mixture_statement :=
  forall beta kappa J, within_criterion beta kappa J ->
  mixture_of_matching_states (gibbs_state sys beta).

(* Rejection draws the proposal x with a probability proportional to p(x) accept(x), if the vote
   has the mean alpha' <Gamma'>. The children's states then average to the node's. *)
Definition exact_rejection_statement :=
  forall beta kappa J v i, within_criterion beta kappa J -> is_node v -> removable v i ->
  let S' := without i (node_sites v) in
  let law K := proposals (given beta) kappa J K (node_sites v) i (node_string v) in
  let Z' := \tr (boltzmann beta S') in
  let vote G := exact_alpha kappa S' G * thermal_mean beta S' G in
  let accept G := (1 + vote G) / 2%:R in
  let accepted := \tr (node_operator beta kappa v) / (2%:R * Z') in
  [/\ forall K p P G, (p, (P, G)) \in law K ->
      [/\ (* The child's trace, before a scalar Gamma' is replaced by zero. *)
          \tr (node_operator beta kappa (ExactNode S' G (P ++ node_pairs v))) = Z' * (1 + vote G),
          ~~ inside S' (supp_opt G) -> thermal_mean beta S' G = 0
        & 0 <= accept G <= 1],
      0 < accepted,
      tends (fun K => \sum_(x <- law K) x.1 * accept x.2.2) accepted
    & converges (fun K => \sum_(x <- law K)
                  (x.1 * accept x.2.2 / accepted) *: node_state beta kappa (exact_child v i x.2))
                (node_state beta kappa v)].

(* Removing a site never raises the partition function. So the ratio of traces that is [accepted]
   above is at least (1 - kappa) / 2. This statement bounds only that ratio. The ratio is the chance
   that a proposal is accepted if the vote has the right mean, which is assumed here as above. *)
Definition exact_acceptance_statement :=
  forall beta kappa J v i, within_criterion beta kappa J -> is_node v -> removable v i ->
  let Z' := \tr (boltzmann beta (without i (node_sites v))) in
  Z' <= \tr (boltzmann beta (node_sites v)) /\
  (1 - kappa) / 2%:R <= \tr (node_operator beta kappa v) / (2%:R * Z').

(* The whole sampler, look-aheads included, ends with probability 1 and gives a matching state whose
   mean is the Gibbs state. Nothing is assumed of the votes.

   Coq has no program that may run for ever. So the statement is about the limit, as K grows, of the
   programs [samples K], which are cut off after finitely many steps.

   These programs stop a look-ahead as soon as its vote is [settled]. reference/exact.py does not:
   it goes on until the target's sites are all removed and Gamma is zero. *)
Definition exact_sampler_statement :=
  forall beta kappa J, within_criterion beta kappa J ->
  let law K := samples (given beta) kappa J K in
  [/\ forall K x, x \in law K -> 0 <= x.1 /\ matching x.2,
      forall K, \sum_(x <- law K) x.1 <= 1,
      tends (fun K => \sum_(x <- law K) x.1) 1
    & converges (fun K => \sum_(x <- law K) x.1 *: matching_state x.2) (gibbs_state sys beta)].
End Statements.
