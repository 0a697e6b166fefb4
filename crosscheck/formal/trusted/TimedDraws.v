(* The running times in Corollary 3.3 and Lemma 5.12, in the model of Cost.v.

   The statements allow any list S, even one with repeats. The ticks count the operations only if S
   has at most 2n entries, as it has in every run of the algorithms. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section5 Cost.
Set Implicit Arguments. Unset Strict Implicit.
Local Open Scope ring_scope.

Section Samplers.
Variables (C : complex_numbers) (site_count : nat) (given : input C site_count).
Variables (S : seq 'I_site_count) (i : 'I_site_count).
Notation d := (input_d given).

(* Corollary 3.3: a term of order t, with the chance that it had. None is the null outcome.
   Listing T_1 or T_2 takes one pass over the terms of H. *)
Fixpoint sample_word (t : nat) : program C (option (C * (C * string site_count))) :=
  if t is s.+1 then
    let! shorter := sample_word s in
    Tick (size (input_terms given)).+1
      (if shorter is Some (chance, x) then
         let P := (2 * s * d)%:R / (2 * s * d + d + 1)%:R in
         Coin P (fun in_T1 =>
           let words := if in_T1 then by_commutator given S i s x else by_product given S i s x in
           let chance := chance * (if in_T1 then P else 1 - P) / (size words)%:R in
           if words is _ :: rest
           then Uniform (size rest) (fun k => Return (Some (chance, nth x words k)))
           else Return None)
       else Return None)
  else Return (Some (1, (1, identity_string))).

(* An order t from 1 to t_max, with a chance proportional to 2^-t. The ticks pay for the power. *)
Fixpoint sample_order (t_max : nat) : program C nat :=
  if t_max is fewer.+1 then
    Tick t_max (Coin (2%:R^-1 / (1 - 2%:R ^- t_max)) (fun stop =>
      if stop then Return 1%N else let! t := sample_order fewer in Return t.+1))
  else Return 0%N.

(* Lemma 5.12: draw t, draw a word, and keep it or else return I. [keep] takes a t-th power. *)
Definition sample_draw (t_max : nat) : program C (draw site_count) :=
  let! t := sample_order t_max in
  let! word := sample_word t in
  if word is Some x then
    Tick t (Coin (keep given t x) (fun kept => Return (t, if kept then Some x.2.2 else None)))
  else Return (t, None).
End Samplers.

Section Statements.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation n := (modes sys).
Notation d := (degree sys).

(* "Can be sampled in time poly(t, n)". [corollary_3_3_statement] has the facts on this law. *)
Definition corollary_3_3_time_statement :=
  forall (N beta : C) (S : seq site) (i : site) (t : nat),
  let given := run_with sys N beta in
  let law := word_law given S i t in
  samples (sample_word given S i t)
          ((1 - \sum_(x <- law) x.1, None) :: [seq (x.1, Some x) | x <- law]) /\
  (cost (sample_word given S i t) <= t * (n.*2 * (d + 1) + 3))%N.

(* [lemma_5_12_statement] has the facts on mu'. As t_max is ceil(log2(1 / delta)), the time is
   poly(n, log(1 / delta)). The lemma prints poly(1 / delta), but its proof gives this. *)
Definition lemma_5_12_time_statement :=
  forall (beta delta : C) t_max (S : seq site) (i : site),
  admissible sys 25%:R beta -> 0 < delta < 1 -> is_t_max delta t_max ->
  let given := run_with sys 25%:R beta in
  samples (sample_draw given S i t_max) (mu' given t_max S i) /\
  (cost (sample_draw given S i t_max) <= t_max * (t_max + n.*2 * (d + 1) + 6))%N.
End Statements.
