(* The statements of section 5, without running times. Theorems 5.5 and 5.11 are in Walk.v. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section4.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

(* The first part holds for any A. It gives the paper's bound on the logarithms, which the second
   part states for a real trace. P = 0 has no logarithm (erratum G6). *)
Definition lemma_5_6_statement (C : complex_numbers) :=
  forall D (P A : 'M[C]_D.+1) (eps : C),
  positive_semidefinite P -> 0 < eps <= 1 -> norm_at_most A (1 - eps) ->
  `|\tr (P * (1 + A)) - \tr P| <= (1 - eps) * \tr P /\
  (P != 0 -> \tr (P * (1 + A)) \is Num.real -> within_factor eps^-1 (\tr (P * (1 + A))) (\tr P)).

(* The series of the principal logarithm, for |z - 1| < 1. *)
Definition log_series (C : complex_numbers) (z : C) (K : nat) : C :=
  - \sum_(k < K) (1 - z) ^+ k.+1 / k.+1%:R.

(* The same bound for any trace: |log(tr(P (1 + A)) / tr P)| <= - log eps. *)
Definition lemma_5_6_complex_statement (C : complex_numbers) :=
  forall D (P A : 'M[C]_D.+1) (eps : C),
  positive_semidefinite P -> P != 0 -> 0 < eps <= 1 -> norm_at_most A (1 - eps) ->
  exists log_ratio log_eps,
    [/\ tends (log_series (\tr (P * (1 + A)) / \tr P)) log_ratio, tends (log_series eps) log_eps
      & `|log_ratio| <= - log_eps].

Section Statements.
Variables (C : complex_numbers) (sys : system C).
Notation n := (modes sys).
Notation site := (site_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation node := (node C n.*2).
Notation R := (locality sys).
Notation d := (degree sys).
Notation L := (strength sys).
Notation given beta := (run_with sys 25%:R beta).

(* ---- The tree T ---- *)

Definition in_sampling_range (beta : C) := 0 <= beta /\ beta * L <= (50 * R * d ^ 2)%:R^-1.

(* 16000 *)
Definition gamma_T : C := 16%:R * 1000%:R.

(* q^_v / p^_v, which is E[tr sigma | the run reaches v]. Lemma 5.7 shows that the limit exists. *)
Definition node_ratio (beta : C) (v : node) : C :=
  \tr (limit (fun J => leaf_sum (given beta) (mu (given beta) J) v)).

(* The sum of q_w f(w) over the leaves w of T that draw no order above J. As J grows, it tends to
   the mean of f by q. *)
Definition q_up_to (beta : C) (f : node -> C) (J : nat) : C :=
  \sum_(x <- leaves (given beta) (mu (given beta) J) (root_node (given beta)))
    x.1 * \tr (sigma x.2) / partition_function sys beta * f x.2.

(* A law on nodes, given by its means, is within eps of q in total variation. That distance is half
   the largest difference of the means of an f with |f| <= 1. *)
Definition near_q (beta : C) (mean_of : (node -> C) -> C) (eps : C) :=
  forall f, (forall v, `|f v| <= 1) ->
  exists2 by_q, tends (q_up_to beta f) by_q & `|mean_of f - by_q| / 2%:R <= eps.

(* The bound before step (g) is erratum G1. *)
Definition lemma_5_1_statement :=
  forall beta, in_sampling_range beta ->
  let bounded (v : node) := 0 <= alpha v <= 24%:R / 25%:R in
  always 25%:R beta (fun _ v => bounded v) /\ always_before_absorbing 25%:R beta bounded.

(* Only that beta is in the range of Lemma 5.2, which the paper imports. *)
Definition corollary_5_3_statement :=
  let e := euler C in
  tends (fun K => \sum_(k < K) k`!%:R^-1) e /\
  forall beta, in_sampling_range beta ->
  beta * L < (e * (e + 1) * (1 + e * (d%:R - 1)) * d%:R)^-1.

Definition lemma_5_7_statement :=
  forall N beta, admissible sys N beta -> always N beta (fun _ v =>
    let given := run_with sys N beta in
    let half := boltzmann (beta / 2%:R) (remaining v) in
    let probabilities J := [seq x.1 | x <- leaves given (mu given J) v] in
    [/\ forall J p, p \in probabilities J -> 0 <= p,
        tends (fun J => \sum_(p <- probabilities J) p) 1
      & converges (fun J => leaf_sum given (mu given J) v) (half * running v * half)]).

(* The paper's estimate of [node_ratio]. The division by 2^n is erratum F6. Corollary 5.3 only
   approximates the partition function in it, and its error multiplies the 25 below. *)
Definition estimate (beta : C) (v : node) : C :=
  \tr (sigma v) * \tr (boltzmann beta (remaining v)) / dimension sys.

(* Conditions (1) and (2) of Theorem 5.5. *)
Definition lemma_5_8_statement :=
  forall beta, in_sampling_range beta -> always 25%:R beta (fun j v =>
    within_factor 25%:R (node_ratio beta v) (estimate beta v) /\
    (j = n.*2 -> node_ratio beta v = \tr (sigma v))).

(* K is the paper's C. *)
Definition lemma_5_9_statement :=
  forall (K beta : C) (S : seq site) (i : site),
  1 < K -> 0 <= beta -> beta * L <= (2%:R * K * d%:R)^-1 -> i \in S ->
  norm_at_most (exp (- beta *: restricted (without i S)) * exp (beta *: restricted S) - 1)
               (K - 1)^-1.

Definition lemma_5_10_statement :=
  forall beta J j v c, in_sampling_range beta ->
  reachable (given beta) J j v -> possible (given beta) J v c ->
  within_factor gamma_T (node_ratio beta v) (node_ratio beta (child (given beta) v c)).

(* ---- The truncated tree T' ---- *)

(* t_max = ceil(log2(1 / delta)) *)
Definition is_t_max (delta : C) (t_max : nat) := 2%:R ^- t_max <= delta < 2%:R * 2%:R ^- t_max.

Definition outcome_bound (t_max : nat) : nat := (t_max.+1 * t_max.+1`! * (d + 1) ^ t_max)%N.

(* The conditions on delta and beta are erratum F7. *)
Definition lemma_5_12_statement :=
  forall (beta delta : C) t_max (S : seq site) (i : site),
  admissible sys 25%:R beta -> 0 < delta < 1 -> is_t_max delta t_max -> i \in S ->
  let event := \sum_(x <- mu (given beta) t_max S i) x.1 in
  let law := sampler_law (given beta) t_max S i in
  [/\ (* The algorithm's coin has a probability. *)
      forall t x, x \in word_law (given beta) S i t -> 0 <= keep (given beta) t x <= 1,
      (* Its law is mu conditioned on t <= t_max, an event of probability at least 1 - delta. *)
      1 - delta <= event,
      law = [seq (x.1 / event, x.2) | x <- mu (given beta) t_max S i],
      law = mu' (given beta) t_max S i
    & (size law <= outcome_bound t_max)%N].

(* The input of Algorithm 5.13. The range of eps is erratum F8. *)
Definition truncated (beta eps : C) (t_max : nat) :=
  [/\ in_sampling_range beta, 0 < eps <= 1
    & is_t_max (eps / (16%:R * n%:R * (gamma_T + 2%:R))) t_max].

Section Leaves.
Variables (beta : C) (t_max : nat).

(* The leaves of T', with their probabilities in T and in T'. Lemma 5.14 says that the two lists
   have the same leaves in the same order, so a leaf is named by its place k. *)
Definition leaves_in_T := leaves (given beta) (mu (given beta) t_max) (root_node (given beta)).
Definition leaves_in_T' := leaves (given beta) (mu' (given beta) t_max) (root_node (given beta)).
Definition leaf_count := size leaves_in_T'.

Definition leaf (k : nat) : node := nth (root_node (given beta)) [seq x.2 | x <- leaves_in_T'] k.
Definition p (k : nat) : C := nth 0 [seq x.1 | x <- leaves_in_T] k.
Definition p' (k : nat) : C := nth 0 [seq x.1 | x <- leaves_in_T'] k.

(* q^'_v / p^'_v *)
Definition ratio' (v : node) : C := \tr (leaf_sum (given beta) (mu' (given beta) t_max) v).

Definition q (k : nat) : C := p k * \tr (sigma (leaf k)) / partition_function sys beta.
Definition q' (k : nat) : C := p' k * \tr (sigma (leaf k)) / ratio' (root_node (given beta)).
End Leaves.

Definition lemma_5_14_statement :=
  forall beta eps t_max, truncated beta eps t_max ->
  (forall j v, reachable (given beta) t_max j v ->
     let in_T := choices (given beta) (mu (given beta) t_max) v in
     let in_T' := choices (given beta) (mu' (given beta) t_max) v in
     all2 (fun c c' => (c.2 == c'.2) &&
                       (`|c'.1 - c.1| <= eps / (8%:R * n%:R * (gamma_T + 2%:R)) * c'.1))
          in_T in_T') /\
  [seq x.2 | x <- leaves_in_T beta t_max] = [seq x.2 | x <- leaves_in_T' beta t_max] /\
  forall k, (k < leaf_count beta t_max)%N ->
    `|p beta t_max k - p' beta t_max k| <= eps / (4%:R * (gamma_T + 2%:R)) * p' beta t_max k.

(* The exponent is a polynomial in t_max, which is below 1 + log2(16 n 16002 / eps). *)
Definition lemma_5_15_statement :=
  forall beta eps t_max j v, truncated beta eps t_max -> reachable (given beta) t_max j v ->
  let children := size (choices (given beta) (mu' (given beta) t_max) v) in
  (children <= 14 * outcome_bound t_max ^ 2)%N /\
  (children <= 2 ^ (4 + 2 * t_max.+1 * (t_max + d)))%N.

Definition lemma_5_16_statement :=
  forall beta eps t_max j v, truncated beta eps t_max -> reachable (given beta) t_max j v ->
  let share := (n.*2 - j)%:R * (gamma_T + 1) * eps / (8%:R * n%:R * (gamma_T + 2%:R)) in
  let (r, r') := (node_ratio beta v, ratio' beta t_max v) in
  `|r' - r| <= share * Num.max r' r /\ within_factor (1 + 2%:R * share) r' r.

(* Off T', q' is zero, and q has what is left of its total, which Theorem 4.2 shows to be 1. *)
Definition lemma_5_17_statement :=
  forall beta eps t_max, truncated beta eps t_max ->
  let on_T' (f : nat -> C) := \sum_(k < leaf_count beta t_max) f k in
  let (q, q') := (q beta t_max, q' beta t_max) in
  [/\ on_T' q' = 1, on_T' q <= 1
    & (on_T' (fun k => `|q k - q' k|) + (1 - on_T' q)) / 2%:R <= eps / 2%:R].

(* q and q' are probability laws, and they are close on the whole of T. *)
Definition lemma_5_17_on_T_statement :=
  forall beta eps t_max, truncated beta eps t_max ->
  let count := leaf_count beta t_max in
  [/\ forall f J, (forall v, 0 <= f v) -> 0 <= q_up_to beta f J,
      tends (q_up_to beta (fun=> 1)) 1,
      forall k, (k < count)%N -> 0 <= q beta t_max k /\ 0 <= q' beta t_max k
    & near_q beta (fun f => \sum_(k < count) q' beta t_max k * f (leaf beta t_max k)) (eps / 2%:R)].
End Statements.
