(* The project's own exact sampler (docs/porting-exact.md), as programs.

   As in Programs.v, a law is a list of pairs (probability, outcome). What is missing from 1 is the
   chance of failing. The input's N plays no part. *)
From mathcomp Require Import all_ssreflect.
From FermiGibbs Require Import Programs.
Set Implicit Arguments. Unset Strict Implicit.

(* (Lambda, budget) *)
Definition word (site_count : nat) := (string site_count * nat)%type.

(* (the pairs of P, Gamma'). P has no pair or one. *)
Definition proposal (site_count : nat) :=
  (seq ('I_site_count * 'I_site_count) * option (string site_count))%type.

(* (S, Gamma, the pairs of sigma) *)
Record exact_node (site_count : nat) := ExactNode {
  node_sites : seq 'I_site_count;
  node_string : option (string site_count);
  node_pairs : seq ('I_site_count * 'I_site_count) }.

(* The child that an accepted proposal gives, with zero in place of a scalar Gamma'. *)
Definition exact_child site_count (v : exact_node site_count) i (x : proposal site_count) :=
  ExactNode (without i (node_sites v)) (if supp_opt x.2 is [::] then None else x.2)
            (x.1 ++ node_pairs v).

Section Sampler.
Variables (F : Type) (site_count : nat) (given : input F site_count) (kappa J : F).
Notation site := 'I_site_count.
Notation string := (string site_count).
Notation word := (word site_count).
Notation proposal := (proposal site_count).
Notation node := (exact_node site_count).
Notation R := (input_R given).
Notation beta := (input_beta given).
Notation "# k" := (from_nat (numbers given) k) (at level 2).
Notation "x +. y" := (sum_of (numbers given) x y) (at level 50, left associativity).
Notation "x -. y" := (difference_of (numbers given) x y) (at level 50, left associativity).
Notation "x *. y" := (product_of (numbers given) x y) (at level 40, left associativity).
Notation "x /. y" := (quotient_of (numbers given) x y) (at level 40, left associativity).
Notation "x ^. k" := (power_of (numbers given) x k) (at level 30).

(* Draw from the law, and go on from the outcome. *)
Definition and_then (A B : Type) (law : seq (F * A)) (next : A -> seq (F * B)) : seq (F * B) :=
  [seq (x.1 *. y.1, y.2) | x <- law, y <- next x.2].

Definition coin (p : F) : seq (F * bool) := [:: (p, true); (#1 -. p, false)].

(* ---- Words ---- *)

(* m *)
Definition spread : F := kappa *. #(R - 1).

(* u_t *)
Fixpoint length_mass (t : nat) : F :=
  if t is s.+1 then length_mass s *. (beta *. J /. #2) *. (#1 +. #2 *. spread *. #s) /. #(s.+1)
  else #1.

(* The terms on the site x, with the weights lambda_a kappa^(1 - |a|). Signs are in G_a. *)
Definition weighted_terms (x : site) : seq (F * string) :=
  [seq (a.1 /. kappa ^. (size (supp a.2) - 1), a.2)
  | a : F * string <- input_terms given & x \in supp a.2].

(* J is at least this, on every site. *)
Definition coupling (x : site) : F := total_mass given (weighted_terms x).

Definition pick_at (x : site) : seq (F * string) := [seq (a.1 /. J, a.2) | a <- weighted_terms x].

Definition product_letter (S : seq site) (i : site) (w : word) : seq (F * word) :=
  and_then (pick_at i) (fun G =>
    if inside S (supp G) then [:: (#1, (negate (multiply w.1 G), w.2 + (size (supp G) - 1)))]
    else [::]).

(* A live site that no slot numbers would never be chosen. *)
Definition commutator_letter (S' : seq site) (slots : nat) (w : word) : seq (F * word) :=
  and_then [seq (#1 /. #slots, x) | x <- take slots [seq x <- supp w.1 | x \in S']] (fun x =>
  and_then (pick_at x) (fun G =>
    let k := count_in (supp G) (supp w.1) in
    if inside S' (supp G) && odd k then [:: (#1 /. #k, (multiply G w.1, w.2 + (size (supp G) - 2)))]
    else [::])).

(* One more letter on a word of length s. *)
Definition letter (S : seq site) (i : site) (s : nat) (w : word) : seq (F * word) :=
  and_then (coin (#1 /. (#1 +. #2 *. spread *. #s))) (fun product =>
    if product then product_letter S i w else commutator_letter (without i S) (s * (R - 1)) w).

(* The law of a word of length t, when the site i leaves S. *)
Fixpoint words (S : seq site) (i : site) (t : nat) : seq (F * word) :=
  if t is s.+1 then and_then (words S i s) (letter S i s) else [:: (#1, (identity_string, 0))].

(* ---- Proposals ---- *)

(* The law of (the string between the two words, their lengths): fresh proposals, then carries.
   It has infinitely many outcomes. These have lengths up to K, and their own probabilities. *)
Definition kinds (K : nat) (Gamma : option string) : seq (F * (string * (nat * nat))) :=
  let lengths := [seq (t1, t2) | t1 <- iota 0 K.+1, t2 <- iota 0 K.+1] in
  let mass t := length_mass t.1 *. length_mass t.2 in
  [seq (mass t, (identity_string, t)) | t <- lengths & t != (0, 0)] ++
  if Gamma is Some G then [seq (kappa *. mass t, (G, t)) | t <- lengths] else [::].

(* Lambda_1 G Lambda_2^dag, with its budget. *)
Definition between_words (S : seq site) (i : site) (kind : string * (nat * nat)) :
    seq (F * word) :=
  let G := kind.1 in
  and_then (words S i kind.2.1) (fun w1 =>
  and_then (words S i kind.2.2) (fun w2 =>
    [:: (#1, (multiply (multiply w1.1 G) (adjoint w2.1),
              w1.2 + count_in (without i S) (supp G) + w2.2))])).

(* Keep a Hermitian string with probability kappa^(budget - live), and pin as step (f) does. *)
Definition keep_and_pin (S' : seq site) (w : word) : seq (F * proposal) :=
  if antihermitian w.1 then [::]
  else [seq (kappa ^. (w.2 - count_in S' (supp w.1)) /. #2, pin S' sign (Some w.1))
       | sign <- [:: false; true]].

(* The law of a proposal. Zero has the probability that is left, which here includes that of the
   lengths above K. A mean over the whole law is the limit, as K grows, of the mean over this. *)
Definition proposals (K : nat) (S : seq site) (i : site) (Gamma : option string) :
    seq (F * proposal) :=
  let nonzero :=
    and_then (and_then (kinds K Gamma) (between_words S i)) (keep_and_pin (without i S)) in
  (#1 -. total_mass given nonzero, ([::], None)) :: nonzero.

(* ---- Votes ---- *)

Definition surely (A : Type) (a : A) : seq (F * A) := [:: (#1, a)].

(* The target times i gamma_k gamma_l, for each pair that lies inside it. *)
Definition unmatched (target : string) (m : seq (site * site)) : string :=
  foldr (fun p s => if inside (supp s) [:: p.1; p.2] then multiply (pair_string p.1 p.2) s else s)
        target m.

(* A look-ahead's vote, once it is settled. It is +- 1 if that product is +- I. It is 0 if the
   product has a site that is removed, and is not one of Gamma's. *)
Definition settled (target : string) (v : node) : option F :=
  let rest := unmatched target (node_pairs v) in
  if supp rest == [::] then Some (if odd (power rest)./2 then #0 -. #1 else #1)
  else if inside (node_sites v ++ supp_opt (node_string v)) (supp rest) then None else Some #0.

(* For Gamma' = +- I the coin is sure, and the look-ahead is settled before it starts. *)
Definition vote (look_ahead : string -> seq (F * F)) (S' : seq site) (G : option string) :=
  if G is Some target then
    if inside S' (supp target) then
      and_then (coin (kappa ^. count_in S' (supp target))) (fun open =>
        if open then look_ahead target else surely #0)
    else surely #0
  else surely #0.

(* ---- The whole sampler ---- *)

(* One proposal and its vote. None is a rejection. *)
Definition attempt (K : nat) look_ahead (v : node) (i : site) : seq (F * option proposal) :=
  and_then (proposals K (node_sites v) i (node_string v)) (fun x =>
  and_then (vote look_ahead (without i (node_sites v)) x.2) (fun t =>
  and_then (coin ((#1 +. t) /. #2)) (fun accepted => surely (if accepted then Some x else None)))).

(* Fails after this many rejections. *)
Fixpoint until_accepted (A : Type) (law : seq (F * option A)) (tries : nat) : seq (F * A) :=
  if tries is later.+1 then
    and_then law (fun x => if x is Some a then surely a else until_accepted law later)
  else [::].

(* The least live site of Gamma, or if Gamma is zero the least wanted site that is left. *)
Definition site_to_remove (wanted : seq site) (v : node) : option site :=
  ohead [seq k <- supp_opt (node_string v) ++ wanted | k \in node_sites v].

(* Removes sites until there is an answer. A sample and a look-ahead are both such runs. The depth
   only shows Coq that the recursion ends: it is never less than the number of sites left. *)
Fixpoint run (K depth : nat) (A : Type) (wanted : seq site) (answer : node -> option A) (v : node) :
    seq (F * A) :=
  if answer v is Some a then surely a
  else if depth is less.+1 then
    if site_to_remove wanted v is Some i then
      let start := ExactNode (without i (node_sites v)) None [::] in
      let look_ahead target := run K less (supp target) (settled target) start in
      and_then (until_accepted (attempt K look_ahead v i) K) (fun x =>
        run K less wanted answer (exact_child v i x))
    else [::]
  else [::].

Definition finished (v : node) := if node_sites v == [::] then Some (node_pairs v) else None.

(* The law of a sample's pairs, with two cuts. A proposal with a word of more than K letters is
   zero, and every step, of the sample or of a look-ahead, fails after K rejections. The sampler has
   neither cut: its law is the limit of this one as K grows. *)
Definition samples (K : nat) : seq (F * seq (site * site)) :=
  run K site_count (enum site) finished (ExactNode (enum site) None [::]).
End Sampler.
