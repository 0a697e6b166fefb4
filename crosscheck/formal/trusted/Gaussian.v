(* Gaussian states (section 2), and their convex combinations. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Systems.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

Section Gaussian.
Variables (C : complex_numbers) (n D : nat) (g : majoranas C n D).
Notation site := 'I_n.*2.
Notation operator := 'M[C]_D.+1.

(* A "2-local fermionic Hamiltonian", with real coefficients of any size and any degree. *)
Definition quadratic (Q : operator) :=
  exists2 h : site -> site -> C, forall k l, h k l \is Num.real &
  Q = \sum_(k : site) \sum_(l : site | (k < l)%N) h k l *: ('i *: (g k * g l)).

(* The inverse temperature is part of Q. *)
Definition thermal_state (Q : operator) : operator := (\tr (exp (- Q)))^-1 *: exp (- Q).

(* "The ground states and thermal states of 2-local fermionic Hamiltonians" are read as the thermal
   states and their limits. So the ground state of a degenerate Q is its limit at zero temperature.
   It cannot mean any state of least energy, since for Q = 0 that is every state. *)
Definition gaussian (rho : operator) :=
  exists2 Q : nat -> operator, forall K, quadratic (Q K) &
  converges (fun K => thermal_state (Q K)) rho.

(* "A Gaussian state with a positive proportionality constant." *)
Definition unnormalized_gaussian (X : operator) :=
  exists c rho, [/\ 0 < c, gaussian rho & X = c *: rho].

(* "A convex combination of Gaussian states", of finitely many. *)
Definition convex_gaussian (rho : operator) :=
  exists law : seq (C * operator),
    [/\ forall x, x \in law -> 0 <= x.1 /\ gaussian x.2,
        \sum_(x <- law) x.1 = 1
      & rho = \sum_(x <- law) x.1 *: x.2].

(* P projects on the eigenspace of the least eigenvalue E of Q. *)
Definition ground_projector (Q P : operator) :=
  exists E : C, [/\ dag P * P = P, P != 0, positive_semidefinite (Q - E *: 1)
                  & forall v : 'cV_D.+1, P *m v = v <-> Q *m v = E *: v].
End Gaussian.

(* Gaussian states are states. They include all that section 2 calls Gaussian: the thermal states,
   the ground states, and the matching states. *)
Definition gaussian_states_statement (C : complex_numbers) (sys : system C) :=
  let g := gammas sys in
  [/\ forall rho, gaussian g rho -> positive_semidefinite rho /\ \tr rho = 1,
      forall Q beta, quadratic g Q -> 0 <= beta -> gaussian g (thermal_state (beta *: Q)),
      forall Q P, quadratic g Q -> ground_projector Q P -> gaussian g ((\tr P)^-1 *: P)
    & forall m, matching m -> gaussian g (matching_state m)].
