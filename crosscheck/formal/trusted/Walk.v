(* Theorem 5.5, and with it the running time in Lemma 5.8, Theorem 5.11 and Theorem 1.2, in the
   model of Cost.v. The precision is eps = 2^-bits, so [bits] is the paper's log(1 / eps).

   The paper takes 5.5 from Bakshi, Liu, Moitra and Tang, and prints no walk. The one here is this
   project's. [up_log 2 k] is ceil(log2 k). *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Gaussian Section4 Section5.
From FermiGibbs Require Import Cost PartitionFunction TimedDraws.
Set Implicit Arguments. Unset Strict Implicit.
Import Num.Theory.
Local Open Scope ring_scope.

(* ---- Theorem 5.5 ---- *)

Section Trees.
Variables (C : complex_numbers) (V : eqType).

(* A child w of v comes with its chance p_w / p_v. Every leaf is at the full depth; one that lies
   higher is given itself as its only child. *)
Record tree := Tree { top : V; depth : nat; children : V -> seq (C * V) }.
Variable T : tree.

Inductive at_level : nat -> V -> Prop :=
  | at_the_top : at_level 0 (top T)
  | one_level_down j v w :
      at_level j v -> (j < depth T)%N -> w \in children T v -> at_level j.+1 w.2.

(* The mean of f, by p, over the nodes k levels below v. *)
Fixpoint mean_below (k : nat) (f : V -> C) (v : V) : C :=
  if k is k'.+1 then \sum_(w <- children T v) w.1 * mean_below k' f w.2 else f v.

(* r is q^ / p^, so this is the mean of f by q. *)
Definition target (r f : V -> C) : C :=
  mean_below (depth T) (fun v => r v * f v) (top T) / r (top T).

(* The conditions of Theorem 5.5, apart from "efficiently". e is the estimate of r, and the two
   constants are rounded up to whole numbers. *)
Record conditions (r e : V -> C) (c gamma : nat) : Prop := Conditions {
  constants_positive : [/\ 0 < depth T, 0 < c & 0 < gamma]%N;
  p_is_a_law : forall j v, at_level j v -> (j < depth T)%N ->
    (forall w, w \in children T v -> 0 <= w.1) /\ \sum_(w <- children T v) w.1 = 1;
  q_adds_up : forall j v, at_level j v -> (j < depth T)%N -> r v = mean_below 1 r v;
  condition_1 : forall j v, at_level j v -> within_factor c%:R (r v) (e v);
  condition_2 : forall v, at_level (depth T) v -> e v = r v;
  condition_4 : forall j v w, at_level j v -> (j < depth T)%N -> w \in children T v ->
    within_factor gamma%:R (r v) (r w.2) }.
End Trees.

(* The relaxation time 6 c^2 gamma D^2, times a logarithm. A look is defined below. *)
Definition steps_in_a_look (D c gamma bits : nat) : nat :=
  (6 * c ^ 2 * gamma * D ^ 2 * (2 * bits + up_log 2 (16 * D * c * c.+1 ^ 2)))%N.
Definition most_looks (c bits : nat) : nat := (2 * c.+1 * bits.+1)%N.

(* A lazy Metropolis walk on a tree of depth D. It sees the tree only through two programs. *)
Section Walk.
Variables (C : complex_numbers) (V : Type) (first : V) (D : nat).
Variables (estimator : V -> program C C) (some_child : V -> program C V).

(* A node and its ancestors. It takes D ticks to count them. *)
Notation position := (V * seq V)%type.

Definition propose (x y : position) : program C position :=
  let! old := estimator x.1 in let! new := estimator y.1 in
  Coin (if old <= new then 1 else new / old) (fun accept => Return (if accept then y else x)).

(* Propose the parent or a child drawn by p, each with the chance 1/4, or 1 / (4 D) at a leaf. *)
Definition one_step (x : position) : program C position :=
  let go_up := if x.2 is v :: ancestors then propose x (v, ancestors) else Return x in
  let go_down :=
    if (size x.2 < D)%N then let! w := some_child x.1 in propose x (w, x.1 :: x.2) else Return x in
  Tick D (Coin (2%:R * (if size x.2 == D then D%:R else 1))^-1 (fun go =>
    if go then Coin 2%:R^-1 (fun up => if up then go_up else go_down) else Return x)).

Fixpoint walk (steps : nat) (x : position) : program C position :=
  if steps is fewer.+1 then let! y := one_step x in walk fewer y else Return x.

(* A look walks from the root. Return the first that ends on a leaf, or else the root. *)
Fixpoint looks (steps count : nat) : program C V :=
  if count is fewer.+1 then
    let! x := walk steps (first, [::]) in
    Tick D (if size x.2 == D then Return x.1 else looks steps fewer)
  else Return first.

(* The ticks of one look also pay for working out these two numbers. *)
Definition tree_walk (c gamma bits : nat) : program C V :=
  looks (steps_in_a_look D c gamma bits) (most_looks c bits).
End Walk.

(* "Efficiently" is read as "in at most t ticks", and condition (3) is [samples]. The time is t
   times a polynomial in the depth and in log(1 / eps). The number of children enters only through
   t. Total variation is measured by means, as in [near_q]. *)
Definition theorem_5_5_statement (C : complex_numbers) :=
  forall (V : eqType) (T : tree C V) r e c gamma estimator some_child t, conditions T r e c gamma ->
  let D := depth T in
  (forall j v, at_level T j v -> computes (estimator v) (e v) /\ (cost (estimator v) <= t)%N) ->
  (forall j v, at_level T j v -> (j < D)%N ->
     samples (some_child v) (children T v) /\ (cost (some_child v) <= t)%N) ->
  forall bits, let run := tree_walk (top T) D estimator some_child c gamma bits in
  [/\ ensures run (fun v => v = top T \/ at_level T D v),
      forall f, (forall v, `|f v| <= 1) -> `|mean run f - target T r f| / 2%:R <= 2%:R ^- bits
    & (cost run <= most_looks c bits * ((steps_in_a_look D c gamma bits).+1 * (3 * t + D + 3)))%N].

(* ---- The walk on T' ---- *)

Section Sampler.
Variables (C : complex_numbers) (site_count : nat) (given : input C site_count).
Notation node := (node C site_count).

(* Lemma 5.8's [estimate], in units of tr I, with the partition function to a factor 2. *)
Definition estimate_ratio (v : node) : program C C :=
  let! z := estimate_partition given 1 (remaining v) in Tick 1 (Return (weight v * z)).

(* Algorithm 5.13. The ticks pay for two powers, and for a few passes over lists of sites. *)
Definition sample_child (t_max : nat) (v : node) : program C node :=
  Tick (t_max + site_count)
    (if next_site v is Some i then
       let! first := sample_draw given (remaining v) i t_max in
       let! second := sample_draw given (remaining v) i t_max in
       let! u := Coin (update_chance given 1) (fun keep =>
                   if keep then Return 1%N else Uniform 5 (fun k => Return k.+2)) in
       Coin 2%:R^-1 (fun sign => Return (child given v (first, second, u, sign)))
     else Return v).

(* t_max is that of [truncated]. Half of eps goes to the walk. On T', the factors of Lemmas 5.8 and
   5.10 become c = 25 (3/2) 2 and gamma = 16000 (3/2)^2. The result stands for the matching state of
   its [pairs]; that of the root is the maximally mixed state.

   The package's walk makes the same moves. But it has another estimate, takes far fewer steps by
   sharper constants, and looks until it meets a leaf. Those three choices are not proved here. *)
Definition gibbs_sampler (bits : nat) : program C node :=
  let t_max := (bits + up_log 2 (8 * site_count * (16 * 1000 + 2)))%N in
  tree_walk (root_node given) site_count estimate_ratio (sample_child t_max) 75 (36 * 1000) bits.+1.
End Sampler.

Section Statements.
Variables (C : complex_numbers) (sys : system C).
Notation n := (modes sys).
Notation given beta := (run_with sys 25%:R beta).

(* Conditions (1) and (2) on T, with "efficiently". *)
Definition lemma_5_8_time_statement :=
  forall beta, in_sampling_range sys beta -> always 25%:R beta (fun j v =>
    let run := estimate_ratio (given beta) v in
    exists e, [/\ computes run e,
                  within_factor 50%:R (node_ratio beta v) (dimension sys * e),
                  j = n.*2 -> node_ratio beta v = dimension sys * e
                & (cost run <= (4 * n) ^ (30 + 20 * lg (degree sys)) + 1)%N]).

(* The sampler returns a Gaussian state, with a law within eps of q and a mean within eps of the
   Gibbs state. It makes at most (n + log(1 / eps) + 1)^k operations. *)
Definition samples_gibbs_state (beta : C) (k : nat) :=
  forall bits, let run := gibbs_sampler (given beta) bits in
  let state (v : node C n.*2) := matching_state (pairs v) in
  [/\ ensures run (fun v => matching (pairs v) /\ gaussian (gammas sys) (state v)),
      near_q beta (mean run) (2%:R ^- bits),
      trace_distance_at_most (\matrix_(i, j) mean run (fun v => state v i j))
                             (gibbs_state sys beta) (2%:R ^- bits)
    & (cost run <= (n + bits + 1) ^ k)%N].
End Statements.

(* The polynomial depends on a bound on the degree, and on nothing else. *)
Definition theorem_5_11_statement (C : complex_numbers) :=
  forall d : nat, exists k, forall (sys : system C) beta,
  (degree sys <= d)%N -> in_sampling_range sys beta -> samples_gibbs_state sys beta k.

(* For the Hamiltonians of [theorem_1_1_statement]. The paper's threshold here is the lower one. *)
Definition theorem_1_2_statement (C : complex_numbers) :=
  forall (R d : nat) (L : C), 0 <= L -> exists2 threshold : C, 0 < threshold & exists k,
  forall (sys : system C) beta,
    (locality sys <= R)%N -> (degree sys <= d)%N -> strength sys <= L -> 0 <= beta <= threshold ->
    samples_gibbs_state sys beta k.
