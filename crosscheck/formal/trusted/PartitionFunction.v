(* Lemma 5.2 and Corollary 5.3, in the model of Cost.v.

   The paper takes its algorithm, a cluster expansion, from Bakshi, Liu, Moitra and Tang. The one
   here is another. Write Z_S for tr exp(-beta H^S), <O>_S for the real part of O's mean in the
   Gibbs state of H^S, and S' for S - i. With (c, Gamma) running over Lemma 3.1's terms of order t,
   put A(O) = sum over t > 0 of (2 beta)^t c <Gamma O>_S'. Then Z_S / Z_S' = 1 + A(I), and if i is a
   site of O then <O>_S = A(O) / (1 + A(I)). The program cuts this recursion at a total order K. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section5 Cost.
Set Implicit Arguments. Unset Strict Implicit.
Local Open Scope ring_scope.

Section Estimator.
Variables (C : complex_numbers) (site_count : nat) (given : input C site_count).
Notation site := 'I_site_count.
Notation string := (string site_count).
Notation term := (C * string)%type.

Fixpoint sum_over (T : Type) (list : seq T) (summand : T -> program C C) : program C C :=
  if list is x :: rest then
    let! a := summand x in let! b := sum_over rest summand in Tick 1 (Return (a + b))
  else Return 0.

Definition reduce_power (s : string) : string := ((power s %% 4)%N, supp s).

(* Add up the coefficients of equal strings, by comparing each entry with every other. *)
Definition collect (list : seq term) : seq term :=
  [seq (\sum_(x <- list | reduce_power x.2 == s) x.1, s)
  | s <- undup [seq reduce_power x.2 | x <- list]].

(* [taylor_terms], collected after each order. Each old term takes two passes over those of H. *)
Fixpoint collected_terms (S : seq site) (i : site) (t : nat) : program C (seq term) :=
  if t is s.+1 then
    let! old := collected_terms S i s in
    let new := flatten [seq by_commutator given S i s x ++ by_product given S i s x | x <- old] in
    Tick (1 + size old * (size (input_terms given)).+1 + size new ^ 2) (Return (collect new))
  else Return [:: (1, identity_string)].

(* A(O) up to the order K, where [inner t] estimates the means in the order t. The ticks pay
   for the power. *)
Definition correction (inner : nat -> string -> program C C) (K : nat) S i (O : string) :=
  sum_over (iota 1 K) (fun t =>
    let! list := collected_terms S i t in
    sum_over list (fun x =>
      let! u := inner t (multiply x.2 O) in
      Tick t (Return ((2%:R * input_beta given) ^+ t * x.1 * u)))).

(* <O>_S. A string on no sites is a power of i. K' - (t - 1) is K - t. *)
Fixpoint estimate_mean (K : nat) (S : seq site) (O : string) : program C C :=
  Tick 1 match supp O, K with
  | [::], _ => Return (nth 0 [:: 1; 0; -1; 0] (power O %% 4))
  | _, 0%N => Return 0
  | i :: _, K'.+1 =>
    let A := correction (fun t => estimate_mean (K' - t.-1) (without i S)) K S i in
    let! a := A O in let! b := A identity_string in Return (a / (1 + b))
  end.

(* Z_S / tr I, as the sites of S leave in turn. *)
Fixpoint estimate_product (K : nat) (S : seq site) : program C C :=
  if S is i :: rest then
    let! a := correction (fun t => estimate_mean (K - t) rest) K S i identity_string in
    let! z := estimate_product K rest in Tick 1 (Return ((1 + a) * z))
  else Return 1.

(* The same, to the precision 1/p. *)
Definition estimate_partition (p : nat) (S : seq site) : program C C :=
  let digits := lg (site_count * p) in Tick digits (estimate_product (3 * digits) S).
End Estimator.

Section Statements.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation d := (degree sys).
Notation L := (strength sys).

(* "Z may be estimated to multiplicative precision eps in time poly(n, 1 / eps)", with eps = 1/p.
   The result is in units of tr I, the paper's 2^n. The exponent depends on d alone. *)
Definition estimable (beta : C) (S : seq site) (Z : C) :=
  forall (N : C) (p : nat), (0 < p)%N ->
  let run := estimate_partition (run_with sys N beta) p S in
  (exists2 z, computes run z & within_factor (1 + p%:R^-1) (dimension sys * z) Z) /\
  (cost run <= (4 * modes sys * p) ^ (30 + 20 * lg d))%N.

(* This range holds those of the two statements below. *)
Definition partition_estimate_statement :=
  forall beta S, 0 <= beta -> beta * L <= (10 * d)%:R^-1 -> uniq S ->
  estimable beta S (\tr (boltzmann beta S)).

Definition lemma_5_2_statement :=
  forall beta, let e := euler C in
  0 <= beta -> beta * L < (e * (e + 1) * (1 + e * (d%:R - 1)) * d%:R)^-1 ->
  estimable beta (enum site) (partition_function sys beta).

(* For H, as printed, and for every H^S, as section 5 uses it. *)
Definition corollary_5_3_estimate_statement :=
  forall beta, in_sampling_range sys beta ->
  estimable beta (enum site) (partition_function sys beta) /\
  forall S, uniq S -> estimable beta S (\tr (boltzmann beta S)).
End Statements.
