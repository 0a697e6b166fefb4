(* The paper's algorithms as programs, with the errata repaired.

   Their numbers are a parameter: complex numbers in the theorems, and rationals when they run on
   the test vectors. A random choice is a list of pairs (probability, outcome). *)
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments. Unset Strict Implicit.

(* ---- Majorana strings (section 2) ---- *)

(* (p, [:: s1; ...; sk]) stands for i^p gamma_s1 ... gamma_sk. Sites count from 0. *)
Definition string (site_count : nat) := (nat * seq 'I_site_count)%type.
Notation power s := s.1 (only parsing).
Notation supp s := s.2 (only parsing).

Section Strings.
Variable site_count : nat.
Notation site := 'I_site_count.
Notation string := (string site_count).

Definition increasing (w : seq site) := sorted (fun k l : site => k < l) w.

(* The paper's set M^*. *)
Definition even_string (s : string) := increasing (supp s) && ~~ odd (size (supp s)).

Definition identity_string : string := (0, [::]).
Definition negate (s : string) : string := ((power s).+2, supp s).

(* gamma_k times the Majoranas on w. Each site that k passes costs a sign. *)
Fixpoint insert (k : site) (w : seq site) : string :=
  if w is l :: rest then
    if k < l then (0, k :: w)
    else if k == l then (0, rest)
    else let r := insert k rest in ((power r).+2, l :: supp r)
  else (0, [:: k]).

Definition site_times (k : site) (s : string) : string :=
  let r := insert k (supp s) in (power s + power r, supp r).

Definition multiply (s t : string) : string :=
  foldr site_times (power s + power t, supp t) (supp s).

(* The adjoint conjugates i^p and reverses k sites, which takes k (k - 1) / 2 swaps. *)
Definition antihermitian (s : string) := odd (power s + 'C(size (supp s), 2)).
Definition adjoint (s : string) : string := if antihermitian s then negate s else s.

(* i gamma_k gamma_l *)
Definition pair_string (k l : site) : string := (1, [:: k; l]).

(* An optional string is a string or, as None, the zero operator. *)
Definition multiply_opt (s t : option string) : option string :=
  if (s, t) is (Some s, Some t) then Some (multiply s t) else None.
Definition supp_opt (s : option string) : seq site := if s is Some s then supp s else [::].

(* Sets of sites are lists. *)
Definition inside (S w : seq site) := all (fun k => k \in S) w.
Definition count_in (S w : seq site) := count (fun k => k \in S) w.
Definition count_outside (S w : seq site) := count (fun k => k \notin S) w.
Definition without (i : site) (S : seq site) := [seq k <- S | k != i].
End Strings.
Arguments identity_string {site_count}.

(* ---- Numbers ---- *)

Record arithmetic (F : Type) := Arithmetic {
  from_nat : nat -> F;
  sum_of : F -> F -> F;
  difference_of : F -> F -> F;
  product_of : F -> F -> F;
  quotient_of : F -> F -> F;
  power_of : F -> nat -> F }.

(* The input of the algorithms. A term is (lambda_a, G_a). *)
Record input (F : Type) (site_count : nat) := Input {
  numbers : arithmetic F;
  input_terms : seq (F * string site_count);
  input_R : nat;
  input_d : nat;
  input_N : F;
  input_beta : F }.

(* (t, Lambda) stands for I + (NR)^-t Lambda. With None it is the identity, drawn at order t. *)
Definition draw (site_count : nat) := (nat * option (string site_count))%type.

(* The variables of Algorithm 4.1. Its sigma is the weight times the product of
   I + i gamma_k gamma_l over the pairs (k, l). So (l, k) is the other sign. *)
Record node (F : Type) (site_count : nat) := Node {
  remaining : seq 'I_site_count;  (* S, in increasing order *)
  pairs : seq ('I_site_count * 'I_site_count);
  weight : F;
  Gamma : option (string site_count);
  alpha : F }.

(* One iteration's randomness: the draws of (b) and (c), the update of (d) from 1 to 7, and the
   sign of (f). The sign is drawn even when no pair is pinned, which changes no law. *)
Definition choice (site_count : nat) := (draw site_count * draw site_count * nat * bool)%type.

Section Algorithms.
Variables (F : Type) (site_count : nat) (given : input F site_count).
Notation site := 'I_site_count.
Notation string := (string site_count).
Notation draw := (draw site_count).
Notation node := (node F site_count).
Notation R := (input_R given).
Notation d := (input_d given).
Notation N := (input_N given).
Notation beta := (input_beta given).
Notation "# k" := (from_nat (numbers given) k) (at level 2).
Notation "x +. y" := (sum_of (numbers given) x y) (at level 50, left associativity).
Notation "x -. y" := (difference_of (numbers given) x y) (at level 50, left associativity).
Notation "x *. y" := (product_of (numbers given) x y) (at level 40, left associativity).
Notation "x /. y" := (quotient_of (numbers given) x y) (at level 40, left associativity).
Notation "x ^. k" := (power_of (numbers given) x k) (at level 30).

Definition total_mass (T : Type) (law : seq (F * T)) : F :=
  foldr (fun x rest => x.1 +. rest) #0 law.

(* ---- Section 3. Site i leaves S, and M = exp(beta H^(S - i) / 2) exp(-beta H^S / 2). ---- *)

(* The terms of order t + 1 that the term x = (c, Gamma) of order t gives, by the sets T_1 and T_2
   in the proof of Lemma 3.1. Even strings anticommute when they share an odd number of sites. *)
Definition by_commutator (S : seq site) (i : site) (t : nat) (x : F * string) : seq (F * string) :=
  [seq (x.1 *. a.1 /. #(t.+1), multiply a.2 x.2)
  | a : F * string <- input_terms given
  & inside (without i S) (supp a.2) && odd (count_in (supp a.2) (supp x.2))].

Definition by_product (S : seq site) (i : site) (t : nat) (x : F * string) : seq (F * string) :=
  [seq (x.1 *. a.1 /. #(2 * t.+1), negate (multiply x.2 a.2))
  | a : F * string <- input_terms given & inside S (supp a.2) && (i \in supp a.2)].

(* Lemma 3.1: the pairs (c_{j,t} / beta^t, Gamma_{j,t}). *)
Fixpoint taylor_terms (S : seq site) (i : site) (t : nat) : seq (F * string) :=
  if t is s.+1 then
    flatten [seq by_commutator S i s x ++ by_product S i s x | x <- taylor_terms S i s]
  else [:: (#1, identity_string)].

(* Corollary 3.3: the law of a term of order t. What is missing from 1 is the null outcome of
   meeting an empty set (erratum G5). *)
Fixpoint word_law (S : seq site) (i : site) (t : nat) : seq (F * (F * string)) :=
  if t is s.+1 then
    let P := #(2 * s * d) /. #(2 * s * d + d + 1) in
    let uniform (p : F) (words : seq (F * string)) := [seq (p /. #(size words), y) | y <- words] in
    flatten [seq uniform (x.1 *. P) (by_commutator S i s x.2) ++
                 uniform (x.1 *. (#1 -. P)) (by_product S i s x.2) | x <- word_law S i s]
  else [:: (#1, (#1, identity_string))].

Definition half_to (t : nat) : F := #1 /. #2 ^. t.

(* Lemma 3.2's outcomes of order t. As printed, the lemma has one identity outcome. Erratum F7
   spreads it over the orders, so that order t has the mass 2^-t, and every section here uses that
   law. This changes no law of sigma, since an identity acts alike whatever its order. *)
Definition order_law (S : seq site) (i : site) (t : nat) : seq (F * draw) :=
  let terms :=
    [seq (x.1 *. (beta *. N *. #R) ^. t, (t, Some x.2)) | x <- taylor_terms S i t] in
  (half_to t -. total_mass terms, (t, None)) :: terms.

(* Lemma 3.2's law has infinitely many outcomes. These are the ones of order up to J, with their
   own probabilities. A mean over the whole law is the limit, as J grows, of the sum over these. *)
Definition mu (J : nat) (S : seq site) (i : site) : seq (F * draw) :=
  flatten [seq order_law S i t | t <- iota 1 J].

(* ---- Lemma 5.12 ---- *)

(* mu conditioned on t <= t_max. *)
Definition mu' (t_max : nat) (S : seq site) (i : site) : seq (F * draw) :=
  [seq (x.1 /. (#1 -. half_to t_max), x.2) | x <- mu t_max S i].

(* The chance of keeping a word x of [word_law] (erratum F7). *)
Definition keep (t : nat) (x : F * (F * string)) : F :=
  x.2.1 *. (#2 *. beta *. N *. #R) ^. t /. x.1.

(* The law of the lemma's algorithm: draw t, draw a word, and keep it or else return I. *)
Definition sampler_law (t_max : nat) (S : seq site) (i : site) : seq (F * draw) :=
  flatten [seq
    let kept := [seq (x.1 *. keep t x, (t, Some x.2.2)) | x <- word_law S i t] in
    [seq (half_to t /. (#1 -. half_to t_max) *. y.1, y.2)
    | y <- (#1 -. total_mass kept, (t, None)) :: kept]
  | t <- iota 1 t_max].

(* ---- One iteration of Algorithm 4.1, which is also Algorithms 5.4 and 5.13 ---- *)

Definition root_node : node := Node (enum 'I_site_count) [::] #1 None #0.

(* Step (a). None once S is empty. *)
Definition next_site (v : node) : option site :=
  ohead ([seq k <- supp_opt (Gamma v) | k \in remaining v] ++ remaining v).

(* beta_1 and beta_2. *)
Definition scale (x : draw) : F := #1 /. (N *. #R) ^. x.1.

(* Step (c) uses the adjoint of its draw (erratum F2). *)
Definition draw_adjoint (x : draw) : draw := (x.1, omap (@adjoint _) x.2).

(* Step (d). *)
Definition update_chance (u : nat) : F := if u == 1 then #1 -. #1 /. #R else #1 /. #(6 * R).

Definition updated (u : nat) (G : option string) (a : F) (first second : draw) :=
  let (Lambda_1, beta_1) := (first.2, scale first) in
  let (Lambda_2, beta_2) := (second.2, scale second) in
  match u with
  | 1 => (G, a /. (#1 -. #1 /. #R))
  | 2 => (Lambda_1, #(6 * R) *. beta_1)
  | 3 => (Lambda_2, #(6 * R) *. beta_2)
  | 4 => (multiply_opt Lambda_1 G, #(6 * R) *. beta_1 *. a)
  | 5 => (multiply_opt G Lambda_2, #(6 * R) *. a *. beta_2)
  | 6 => (multiply_opt Lambda_1 Lambda_2, #(6 * R) *. beta_1 *. beta_2)
  | _ => (multiply_opt (multiply_opt Lambda_1 G) Lambda_2, #(6 * R) *. beta_1 *. a *. beta_2)
  end.

(* Step (e). A zero Gamma resets alpha too (erratum F3). *)
Definition hermitian_part (x : option string * F) : option string * F :=
  if x.1 is Some G then if antihermitian G then (None, #0) else x else (None, #0).

(* Step (f), on sites outside S. With P = +- i gamma_k gamma_l, the new Gamma is P Gamma. *)
Definition pin (S : seq site) (sign : bool) (G : option string) :=
  if [seq k <- supp_opt G | k \notin S] is k :: l :: _ then
    let p := if sign then (l, k) else (k, l) in
    ([:: p], multiply_opt (Some (pair_string p.1 p.2)) G)
  else ([::], G).

(* Steps (a) to (f). Step (f) counts the site just removed as outside S (erratum F1). *)
Definition before_absorbing (v : node) (c : choice site_count) : node :=
  if next_site v is Some i then
    let: (first, second, u, sign) := c in
    let S' := without i (remaining v) in
    let x := hermitian_part (updated u (Gamma v) (alpha v) first (draw_adjoint second)) in
    let pinned := pin S' sign x.1 in
    Node S' (pinned.1 ++ pairs v) (weight v) pinned.2 x.2
  else v.

(* Step (g). A Hermitian string on no sites is I or, if its power is 2 modulo 4, -I. *)
Definition absorb (v : node) : node :=
  if Gamma v is Some (p, [::]) then
    let factor := if odd p./2 then #1 -. alpha v else #1 +. alpha v in
    Node (remaining v) (pairs v) (factor *. weight v) None #0
  else v.

Definition child (v : node) (c : choice site_count) : node := absorb (before_absorbing v c).

(* The law of one iteration's randomness, when (b) and (c) draw independently from [law]. *)
Definition choices (law : seq site -> site -> seq (F * draw)) (v : node) :
    seq (F * choice site_count) :=
  if next_site v is Some i then
    let draws := law (remaining v) i in
    flatten [seq flatten [seq
      [seq (x.1 *. y.1 *. update_chance u /. #2, (x.2, y.2, u, sign))
      | u <- iota 1 7, sign <- [:: false; true]]
    | y <- draws] | x <- draws]
  else [::].

(* Every run of k iterations from v: its probability, and where it ends. *)
Fixpoint runs (law : seq site -> site -> seq (F * draw)) (k : nat) (v : node) : seq (F * node) :=
  if k is k'.+1 then
    [seq (c.1 *. x.1, x.2) | c <- choices law v, x <- runs law k' (child v c.2)]
  else [:: (#1, v)].

Definition leaves (law : seq site -> site -> seq (F * draw)) (v : node) : seq (F * node) :=
  runs law (size (remaining v)) v.
End Algorithms.
