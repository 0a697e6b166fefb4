(* The complex numbers, and what the statements say about matrices over them.

   In MathComp, [x <= y] between complex numbers says that y - x is real and not negative. So
   [0 <= x] also says that x is real. [k%:R] is the natural number k as a complex number, [x^*] is
   the conjugate, and [c *: X] is a multiple of a matrix. *)
From mathcomp Require Import all_ssreflect all_algebra.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

Section Sequences.
Variable F : numClosedFieldType.

Definition tends (u : nat -> F) (x : F) :=
  forall eps, 0 < eps -> exists K0, forall K, (K0 <= K)%N -> `|u K - x| <= eps.

Definition cauchy (u : nat -> F) :=
  forall eps, 0 < eps -> exists K0, forall K, (K0 <= K)%N -> `|u K - u K0| <= eps.
End Sequences.

(* An algebraically closed field with conjugation that is Archimedean and complete. Only the
   complex numbers are one. NumbersExist.v says that they exist. *)
Record complex_numbers := ComplexNumbers {
  field_of :> numClosedFieldType;
  archimedean : forall x : field_of, 0 <= x -> exists k, x <= k%:R;
  lim : (nat -> field_of) -> field_of;
  complete : forall u, cauchy u -> tends u (lim u) }.

Section Scalars.
Variable C : complex_numbers.

Definition euler : C := lim (fun K => \sum_(k < K) k`!%:R^-1).

(* The paper's |log x - log y| <= log c. *)
Definition within_factor (c x y : C) := [/\ 0 < x, 0 < y, x <= c * y & y <= c * x].
End Scalars.

Section Matrices.
Variables (C : complex_numbers) (D : nat).
Notation operator := 'M[C]_D.+1.

Definition dag (X : operator) : operator := \matrix_(i, j) (X j i)^*.

(* All norms give the same convergence. This one adds up the sizes of the entries. *)
Definition entry_norm (X : operator) : C := \sum_i \sum_j `|X i j|.

Definition converges (u : nat -> operator) (X : operator) :=
  forall eps, 0 < eps -> exists K0, forall K, (K0 <= K)%N -> entry_norm (u K - X) <= eps.

(* This means nothing unless the sequence converges. [lemma_5_7_statement] says so for a node's
   mean, and [algebra_statement] for [exp] of a system's operators. No statement says so for [exp]
   at size 1, in Chance.v's [bell], but the exponential series converges at every size. *)
Definition limit (u : nat -> operator) : operator := \matrix_(i, j) lim (fun K => u K i j).

Definition exp_series (X : operator) (K : nat) : operator := \sum_(k < K) k`!%:R^-1 *: X ^+ k.
Definition exp (X : operator) : operator := limit (exp_series X).

Definition inner (x y : 'cV[C]_D.+1) : C := \sum_i (x i ord0)^* * y i ord0.

Definition positive_semidefinite (P : operator) :=
  dag P = P /\ forall x, 0 <= inner x (P *m x).

(* The operator norm of A is at most c. *)
Definition norm_at_most (A : operator) (c : C) :=
  0 <= c /\ forall x, inner (A *m x) (A *m x) <= c ^+ 2 * inner x x.

(* Half the Schatten 1-norm of X - Y is at most eps. That norm is dual to the operator norm. *)
Definition trace_distance_at_most (X Y : operator) (eps : C) :=
  forall A, norm_at_most A 1 -> `|\tr (A * (X - Y))| / 2%:R <= eps.
End Matrices.
