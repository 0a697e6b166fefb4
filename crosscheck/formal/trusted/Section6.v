(* The SYK model: section 6, Theorem 1.3, and this project's stronger theorem.
   Lemma 6.2 is in Section2And3.v. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Systems Gaussian Chance.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

Section SYK.
Variable C : complex_numbers.

(* The coupling J_(k1 ... kq) is that of the set {k1, ..., kq}. Sets of other sizes go unused, and
   [enum] lists a set in increasing order. *)
Definition syk n D (g : majoranas C n D) (q : nat) (J : {set 'I_n.*2} -> C) : 'M[C]_D.+1 :=
  'i ^+ q./2 *: \sum_(A : {set 'I_n.*2} | #|A| == q) J A *: \prod_(k <- enum A) g k.

(* n^(a/b) *)
Definition fractional_power (n a b : nat) : C := b.-root n%:R ^+ a.

(* "With probability 1 - negl(n) over H ~ SYK_q", where negl decays exponentially. It also renders
   "with high probability", which asks for less. The paper's law is m = gaussian_moments. *)
Definition almost_always (m : nat -> C) (q : nat)
    (P : forall n D, majoranas C n D -> 'M[C]_D.+1 -> Prop) :=
  exists (c r : C) (n0 : nat), 0 <= r < 1 /\
  forall n D (g : majoranas C n D), (n0 <= n)%N -> D.+1 = (2 ^ n)%N ->
  fails_with_chance_at_most m (c * r ^+ n) (fun J => P n D g (syk g q J)).

Definition lemma_6_1_statement :=
  forall m q, subgaussian m -> (0 < q)%N -> ~~ odd q ->
  exists2 c, 0 < c &
  almost_always m q (fun n D g H => norm_at_most H (c * fractional_power n (q + 1) 2)).

Definition lemma_6_3_statement :=
  forall m q, subgaussian m -> (0 < q)%N -> ~~ odd q ->
  exists c1 c2, 0 < c1 < c2 /\
  almost_always m q (fun n D g H => c1 * n%:R ^+ q <= \tr (H ^+ 2) / 2%:R ^+ n <= c2 * n%:R ^+ q).

Definition lemma_6_4_statement :=
  forall m q, subgaussian m -> (0 < q)%N -> ~~ odd q ->
  exists2 c, 0 < c &
  almost_always m q (fun n D g H =>
    forall tau, gaussian g tau -> `|\tr (tau * H)| <= c * fractional_power n (q + 4) 4).

(* n^(-3q/4 + 1) *)
Definition syk_threshold (q n : nat) : C := (fractional_power n (3 * q - 4) 4)^-1.

(* "beta = Omega(n^(-3q/4 + 1 + eps)) for some eps > 0". Every such eps is at least some 1 / k. *)
Definition above_threshold (q : nat) (beta : nat -> C) :=
  exists (c : C) (k n0 : nat), [/\ 0 < c, (0 < k)%N &
    forall n, (n0 <= n)%N -> c * syk_threshold q n * fractional_power n 1 k <= beta n].

(* "There exists a 0 < beta' < beta for which the Gibbs state is not a mixture of Gaussian
   states." *)
Definition not_mixture_below n D (g : majoranas C n D) (H : 'M[C]_D.+1) (beta : C) :=
  exists2 beta', 0 < beta' < beta & ~ convex_gaussian g (thermal_state (beta' *: H)).

Definition theorem_1_3_statement :=
  forall q beta, (12 <= q)%N -> ~~ odd q -> above_threshold q beta ->
  almost_always (@gaussian_moments C) q (fun n D g H => not_mixture_below g H (beta n)).

(* This and the corollary are printed with no condition on q, and fail at q = 2 (erratum F9). Their
   printed proofs need q >= 12. Nothing here decides q = 4. *)
Definition theorem_6_5_statement :=
  forall m q beta, subgaussian m -> (6 <= q)%N -> ~~ odd q -> above_threshold q beta ->
  almost_always m q (fun n D g H => not_mixture_below g H (beta n)).

(* For every constant beta > 0, and both of the normalisations n^(q/2) and n^((q-1)/2). *)
Definition corollary_6_6_statement :=
  forall m q a beta, subgaussian m -> (6 <= q)%N -> ~~ odd q -> a \in [:: q; q - 1]%N -> 0 < beta ->
  almost_always m q (fun n D g H => not_mixture_below g ((fractional_power n a 2)^-1 *: H) beta).

(* ---- This project's theorem, which is stronger than printed ---- *)

(* Every even q >= 6, no n^eps, and every beta past the threshold at once. *)
Definition syk_every_beta_statement :=
  forall m q, subgaussian m -> (6 <= q)%N -> ~~ odd q ->
  exists2 c, 0 < c &
  almost_always m q (fun n D g H =>
    forall beta, c * syk_threshold q n <= beta -> ~ convex_gaussian g (thermal_state (beta *: H))).

(* The same with its constants, for q = 2p, N Majoranas and M couplings. The product is (q - 1)!!,
   and a bounds the energy of Gaussian states. The condition on M holds for large n if q >= 6. *)
Definition syk_explicit_statement :=
  forall m p n D (g : majoranas C n D), subgaussian m -> (0 < p)%N -> (0 < n)%N ->
  let q := p.*2 in let N := n.*2 in let M := 'C(N, q) in
  let a : C := sqrtC (128 * q * 2 ^ q * \prod_(j < p) j.*2.+1 * N ^ (p + 2))%N%:R in
  64%:R * 8%:R ^+ q * a ^+ 2 <= M%:R ->
  fails_with_chance_at_most m ((275%:R / 288%:R) ^+ M + 2%:R ^- (p * N ^ 2)) (fun J =>
    forall beta, 8%:R * a / M%:R <= beta ->
    ~ convex_gaussian g (thermal_state (beta *: syk g q J))).
End SYK.
