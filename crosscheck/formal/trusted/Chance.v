(* Probabilities over independent real couplings, bounded by Markov's inequality.

   Only means of polynomials are used, and the moments fix those. So no event need be shown to be
   measurable. The two statements at the end tie these means to sums and to Gaussian integrals. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

Section Chance.
Variable C : complex_numbers.

(* m k is the mean of J^k for each coupling J. The paper's "Gaussian variables with mean 0 and
   variance 1" have these. *)
Fixpoint gaussian_moments (k : nat) : C :=
  match k with 0%N => 1 | 1%N => 0 | j.+2 => j.+1%:R * gaussian_moments j end.

(* The theorems hold for all such moments, such as a Gaussian's or a random sign's. *)
Definition subgaussian (m : nat -> C) :=
  [/\ m 0%N = 1, m 1%N = 0, m 2%N = 1 & forall k, 0 <= m k.+2 <= k.+1%:R * m k].

(* There is one coupling J A for each index A. *)
Variable index : finType.
Notation couplings := (index -> C).

Definition real_couplings (J : couplings) := forall A, J A \is Num.real.

(* f is a polynomial in the couplings, and its mean is x if they are independent. *)
Inductive has_mean (m : nat -> C) : (couplings -> C) -> C -> Prop :=
  | mean_of_monomial (e : index -> nat) :
      has_mean m (fun J => \prod_A J A ^+ e A) (\prod_A m (e A))
  | mean_of_sum f g x y :
      has_mean m f x -> has_mean m g y -> has_mean m (fun J => f J + g J) (x + y)
  | mean_of_multiple c f x : has_mean m f x -> has_mean m (fun J => c * f J) (c * x)
  | mean_of_same f g x :
      has_mean m f x -> (forall J, real_couplings J -> f J = g J) -> has_mean m g x.

(* "With probability 1 - delta, P." Where P fails, a polynomial f >= 0 of mean at most delta is at
   least 1. *)
Definition fails_with_chance_at_most (m : nat -> C) (delta : C) (P : couplings -> Prop) :=
  exists f x, [/\ has_mean m f x, x <= delta
                & forall J, real_couplings J -> 0 <= f J /\ (f J < 1 -> P J)].

(* Each coupling is [value t] with probability [weight t], independently of the others. *)
Definition finite_mean (T : finType) (weight value : T -> C) (f : couplings -> C) : C :=
  \sum_(w : {ffun index -> T}) (\prod_A weight (w A)) * f (fun A => value (w A)).

(* Under that law, any set of outcomes on which P fails has probability at most delta. *)
Definition fails_with_probability_at_most (T : finType) (weight value : T -> C) (delta : C)
    (P : couplings -> Prop) :=
  forall failures : {set {ffun index -> T}},
  (forall w, w \in failures -> ~ P (fun A => value (w A))) ->
  \sum_(w in failures) \prod_A weight (w A) <= delta.

(* For couplings with finitely many values, a bound on the chance is one on the probability. *)
Definition chance_bounds_probability_statement :=
  forall (T : finType) (weight value : T -> C) m delta P,
  (forall t, 0 <= weight t) -> (forall t, value t \is Num.real) ->
  (forall k, m k = \sum_t weight t * value t ^+ k) ->
  fails_with_chance_at_most m delta P -> fails_with_probability_at_most weight value delta P.

(* exp(-x^2 / 2), as a matrix of size 1. *)
Definition bell (x : C) : C := \tr (exp ((- x ^+ 2 / 2%:R)%:M : 'M_1)).

(* The interval [-K, K) in steps of 1 / K^2, with weights in proportion to the normal density. *)
Definition grid_value K (j : 'I_(2 * K ^ 3)) : C := j%:R / K%:R ^+ 2 - K%:R.
Definition grid_weight K (j : 'I_(2 * K ^ 3)) : C :=
  bell (grid_value j) / \sum_(i < 2 * K ^ 3) bell (grid_value i).

(* With Gaussian moments, the mean is the integral against independent standard normal densities,
   as the limit of its Riemann sums. In that limit, a bound on the chance is one on the
   probability. No measure is defined here: that these sums give the Gaussian law is on trust. *)
Definition mean_is_gaussian_integral_statement :=
  (forall f x, has_mean gaussian_moments f x ->
   tends (fun K => finite_mean (@grid_weight K) (@grid_value K) f) x) /\
  forall delta P eps, fails_with_chance_at_most gaussian_moments delta P -> 0 < eps ->
  exists K0, forall K, (K0 <= K)%N ->
  fails_with_probability_at_most (@grid_weight K) (@grid_value K) (delta + eps) P.
End Chance.
