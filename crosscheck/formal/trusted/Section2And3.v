(* The statements of sections 2 and 3, and Lemma 6.2. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

(* For every n, there are 2n Majoranas of size 2^n. A [system] is nothing more than Majoranas and a
   list of local terms. So for all n > 0, R >= 2, d >= 1 and L >= 0, every such list is the
   Hamiltonian of a system whose matrices have the paper's size. *)
Definition systems_exist_statement (C : complex_numbers) :=
  forall n, exists D, D.+1 = (2 ^ n)%N /\ inhabited (majoranas C n D).

Section Statements.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation R := (locality sys).
Notation d := (degree sys).
Notation L := (strength sys).

(* Section 2. The programs' sign rules are those of the matrices, and matching states are states. *)
Definition algebra_statement :=
  [/\ forall s t : string, even_string s -> even_string t ->
        [/\ even_string (multiply s t),
            matrix_of (multiply s t) = matrix_of s * matrix_of t,
            matrix_of (adjoint s) = dag (matrix_of s),
            dag (matrix_of s) = (-1) ^+ antihermitian s *: matrix_of s
          & matrix_of s * matrix_of t =
            (-1) ^+ count_in (supp t) (supp s) *: (matrix_of t * matrix_of s)],
      forall k, \tr (gammas sys k) = 0,
      forall m : seq (site * site), matching m ->
        positive_semidefinite (matching_state m) /\ \tr (matching_state m) = 1
    & (* [exp] is the sum of its series. *)
      forall X : operator, converges (exp_series X) (exp X)].

(* M_2n ... M_1, when the sites leave in this order. *)
Fixpoint telescope (beta : C) (order : seq site) : operator :=
  if order is i :: later then telescope beta later * M beta order i else 1.

Definition telescoping_statement :=
  forall (beta : C) (order : seq site), 0 <= beta -> perm_eq order (enum site) ->
  exp (- beta *: hamiltonian sys) = telescope beta order * dag (telescope beta order).

(* K is the paper's C. N plays no part here. *)
Definition lemma_3_1_statement :=
  forall (K N beta : C) (S : seq site) (i : site),
  1 < K -> 0 <= beta -> beta * L <= (K * d%:R)^-1 -> i \in S ->
  let terms := taylor_terms (run_with sys N beta) S i in
  let c t (x : C * string) := beta ^+ t * x.1 in
  [/\ converges (fun J => 1 + \sum_(1 <= t < J) \sum_(x <- terms t) c t x *: matrix_of x.2)
                (M beta S i),
      forall t x, x \in terms t ->
        [/\ 0 <= c t x, even_string x.2, (size (supp x.2) <= R * t)%N & inside S (supp x.2)]
    & forall t, \sum_(x <- terms t) c t x <= K ^- t].

Definition lemma_3_2_statement :=
  forall (N beta : C) (S : seq site) (i : site), admissible sys N beta -> i \in S ->
  let given := run_with sys N beta in
  let law J := mu given J S i in
  [/\ (* The probabilities are not negative, and sum to 1 as J grows. *)
      forall J x, x \in law J -> 0 <= x.1,
      forall J, \sum_(x <- law J) x.1 = 1 - 2%:R ^- J,
      forall J p t s, (p, (t, Some s)) \in law J ->
        [/\ even_string s, (size (supp s) <= t * R)%N & inside S (supp s)],
      converges (fun J => \sum_(x <- law J) x.1 *: drawn given x.2) (M beta S i)
    & converges (fun J => \sum_(x <- law J) x.1 *: drawn given (draw_adjoint x.2))
                (dag (M beta S i))].

(* Without the running time. The support counts the null outcome, which t > 0 may have. *)
Definition corollary_3_3_statement :=
  forall (K N beta : C) (S : seq site) (i : site) (t : nat),
  0 < K -> 0 <= beta -> beta * L <= (K * d%:R)^-1 -> i \in S ->
  let given := run_with sys N beta in
  let law := word_law given S i t in
  [/\ [seq x.2 | x <- law] = taylor_terms given S i t,
      forall p c s, (p, (c, s)) \in law -> 0 < p /\ beta ^+ t * c * K ^+ t <= p,
      \sum_(x <- law) x.1 <= 1
    & (size law + (0 < t) <= t.+1`! * (d + 1) ^ t)%N].

(* For every choice of the couplings J. Only the Majoranas of [sys] play a part. *)
Definition lemma_6_2_statement :=
  forall (q : nat) (J : {set site} -> C), (0 < q)%N -> ~~ odd q ->
  \tr ('i ^+ q./2 *: \sum_(A : {set site} | #|A| == q) J A *: \prod_(k <- enum A) gammas sys k) = 0.
End Statements.
