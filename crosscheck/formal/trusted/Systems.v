(* Section 2's Hamiltonians and states, and the matrices that the programs' data stand for. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

(* 2n Majorana operators, as matrices of any size D + 1. The paper's have the size 2^n. *)
Record majoranas (C : complex_numbers) (n D : nat) := Majoranas {
  gamma :> 'I_n.*2 -> 'M[C]_D.+1;
  gamma_hermitian : forall k, dag (gamma k) = gamma k;
  gamma_square : forall k, gamma k * gamma k = 1;
  gamma_anticommute : forall k l, k != l -> gamma k * gamma l = - (gamma l * gamma k) }.

Section Terms.
Variables (C : complex_numbers) (site_count : nat).
Notation term := (C * string site_count)%type.

Definition overlap (a b : term) := has (fun k => k \in supp a.2) (supp b.2).

(* The term a = (lambda_a, G_a) of H, as erratum F10 defines it. The paper has L = 1. The count
   includes a itself, so d bounds the other terms, which is the weaker hypothesis of the
   paper's two readings. *)
Definition local_term (R d : nat) (L : C) (H : seq term) (a : term) :=
  [/\ 0 <= a.1 <= L,
      even_string a.2 && ~~ antihermitian a.2,
      (2 <= size (supp a.2) <= R)%N
    & (count (overlap a) H <= d + 1)%N].
End Terms.

(* A Hamiltonian of locality R and degree d, with coefficients of at most L, on n modes.
   At least one mode, and 0 <= beta, are assumed throughout, as the paper does tacitly. *)
Record system (C : complex_numbers) := System {
  modes : nat;
  last_row : nat;
  gammas : majoranas C modes last_row;
  terms : seq (C * string modes.*2);
  locality : nat;
  degree : nat;
  strength : C;
  some_mode : (0 < modes)%N;
  locality_at_least_2 : (2 <= locality)%N;
  degree_at_least_1 : (1 <= degree)%N;
  strength_nonnegative : 0 <= strength;
  terms_are_local : forall a, a \in terms -> local_term locality degree strength terms a }.

Notation site_of sys := 'I_((modes sys).*2).
Notation string_of sys := (string (modes sys).*2).

Definition complex_arithmetic (C : complex_numbers) : arithmetic C :=
  Arithmetic (fun k => k%:R) (fun x y => x + y) (fun x y => x - y) (fun x y => x * y)
             (fun x y => x / y) (fun x k => x ^+ k).

Section Meaning.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation node := (node C (modes sys).*2).

(* ---- Operators ---- *)

Definition matrix_of (s : string_of sys) : operator :=
  'i ^+ power s *: \prod_(k <- supp s) gammas sys k.
Definition matrix_opt (s : option (string_of sys)) : operator :=
  if s is Some s then matrix_of s else 0.

Definition hamiltonian : operator := \sum_(a <- terms sys) a.1 *: matrix_of a.2.

(* H^S *)
Definition restricted (S : seq site) : operator :=
  \sum_(a <- terms sys | inside S (supp a.2)) a.1 *: matrix_of a.2.

(* exp(-beta H^S) *)
Definition boltzmann (beta : C) (S : seq site) : operator := exp (- beta *: restricted S).

Definition partition_function (beta : C) : C := \tr (exp (- beta *: hamiltonian)).
Definition gibbs_state (beta : C) : operator :=
  (partition_function beta)^-1 *: exp (- beta *: hamiltonian).

(* The factor M of section 3 that takes the site i out of S. *)
Definition M (beta : C) (S : seq site) (i : site) : operator :=
  exp (beta / 2%:R *: restricted (without i S)) * exp (- (beta / 2%:R) *: restricted S).

(* ---- States ---- *)

(* tr I, the paper's 2^n. *)
Definition dimension : C := (last_row sys).+1%:R.

Definition paired (m : seq (site * site)) : seq site := flatten [seq [:: p.1; p.2] | p <- m].
Definition matching (m : seq (site * site)) := uniq (paired m).

Definition pair_product (m : seq (site * site)) : operator :=
  \prod_(p <- m) (1 + 'i *: (gammas sys p.1 * gammas sys p.2)).
Definition matching_state (m : seq (site * site)) : operator := dimension^-1 *: pair_product m.

(* A finite convex combination of the Gaussian states of section 2. *)
Definition mixture_of_matching_states (rho : operator) :=
  exists law : seq (C * seq (site * site)),
    [/\ all (fun x => (0 <= x.1) && matching x.2) law,
        \sum_(x <- law) x.1 = 1
      & rho = \sum_(x <- law) x.1 *: matching_state x.2].

(* ---- Runs of the programs on this Hamiltonian ---- *)

Definition run_with (N beta : C) : input C (modes sys).*2 :=
  Input (complex_arithmetic C) (terms sys) (locality sys) (degree sys) N beta.

(* The condition of Lemma 3.2, and of Algorithm 4.1 (erratum F5). *)
Definition admissible (N beta : C) :=
  [/\ 0 < N, 0 <= beta & beta * strength sys <= (2%:R * N * (locality sys * degree sys)%:R)^-1].

Definition sigma (v : node) : operator := weight v *: pair_product (pairs v).

(* (I + alpha Gamma) sigma *)
Definition running (v : node) : operator := (1 + alpha v *: matrix_opt (Gamma v)) * sigma v.

Variable given : input C (modes sys).*2.

(* I + (NR)^-t Lambda *)
Definition drawn (x : draw (modes sys).*2) : operator := 1 + scale given x *: matrix_opt x.2.

(* The choice c is open at v, with draws of order up to J. Its probability may be zero. *)
Definition possible (J : nat) (v : node) (c : choice (modes sys).*2) :=
  c \in [seq x.2 | x <- choices given (mu given J) v].

(* Some run that draws no order above J is at v after j iterations. As J grows, these are the
   nodes of the tree T. With J = t_max they are the nodes of T'. *)
Inductive reachable (J : nat) : nat -> node -> Prop :=
  | at_the_root : reachable J 0 (root_node given)
  | one_step_on j v c : reachable J j v -> possible J v c -> reachable J j.+1 (child given v c).

(* The sum of p(w | v) sigma_w over the leaves w below v. *)
Definition leaf_sum law (v : node) : operator := \sum_(x <- leaves given law v) x.1 *: sigma x.2.
End Meaning.
