(* Collecting equal strings keeps Lemma 3.1's sums, and leaves at most 4 (d + 1)^3t terms of order t.

   Without it the only bound is a factorial in t. The count holds because each support is the sum,
   modulo 2, of the supports on a walk of 3t overlapping terms of H that starts at the site i. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Cost PartitionFunction.
From FermiGibbs Require Import Strings Taylor.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.

Section Powers.
Variable site_count : nat.
Implicit Types (s t : string site_count) (k : 'I_site_count).

Lemma multiply_powers s t :
  let bare := multiply (0, supp s) (0, supp t) in
  multiply s t = (power s + power t + power bare, supp bare).
Proof.
case: s t => [p v] [q w]; rewrite /multiply /=; elim: v => /= [|k v ->]; first by rewrite !addn0.
by rewrite /site_times /= addnA.
Qed.

Lemma reduce_multiply s t : reduce_power (multiply s (reduce_power t)) = reduce_power (multiply s t).
Proof.
rewrite (multiply_powers s t) (multiply_powers s) /reduce_power /=; congr (_, _).
by rewrite -modnDml modnDmr modnDml.
Qed.

Lemma reduce_negate s t :
  reduce_power (negate (multiply (reduce_power s) t)) = reduce_power (negate (multiply s t)).
Proof.
rewrite (multiply_powers s t) (multiply_powers _ t) /reduce_power /=; congr (_, _).
by rewrite -!addnA -!addnS modnDml.
Qed.

Definition acts_on k s := odd (count_mem k (supp s)).

Lemma acts_on_multiply k s t : acts_on k (multiply s t) = acts_on k s (+) acts_on k t.
Proof. exact: odd_count_multiply. Qed.

Lemma acts_onE k s : even_string s -> acts_on k s = (k \in supp s).
Proof. by move/even_string_uniq => once; rewrite /acts_on count_uniq_mem // oddb. Qed.
End Powers.

Section Walks.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation term := (C * string_of sys)%type.
Notation d := (degree sys).
Implicit Types (a b : term) (w : seq term) (k : site).

Definition next_to a b := overlap a b && (b \in terms sys).

Lemma next_to_at k a b : k \in supp a.2 -> k \in supp b.2 -> b \in terms sys -> next_to a b.
Proof. by move=> on_a on_b b_in; apply/andP; split=> //; apply/hasP; exists k. Qed.

Fixpoint walks (length : nat) a : seq (seq term) :=
  if length is shorter.+1
  then [seq b :: w | b <- [seq b <- terms sys | overlap a b], w <- walks shorter b]
  else [:: [::]].

Lemma mem_walks a w : path next_to a w -> w \in walks (size w) a.
Proof.
elim: w a => // b w IH a /andP[near /IH later].
by apply/allpairsPdep; exists b, w; rewrite mem_filter.
Qed.

Lemma few_walks length a :
  count (overlap a) (terms sys) <= d + 1 -> size (walks length a) <= (d + 1) ^ length.
Proof.
elim: length a => // length IH a few; rewrite /= size_allpairs_dep sumnE big_map big_filter.
apply: (@leq_trans (\sum_(b <- terms sys | overlap a b) (d + 1) ^ length)).
  rewrite big_seq_cond [X in _ <= X]big_seq_cond.
  by apply: leq_sum => b /andP[/terms_are_local[_ _ _ /IH]].
by rewrite big_const_seq iter_addn_0 expnSr leq_mul.
Qed.

Variable i : site.

(* The terms next to this one are those on the site i. *)
Definition origin : term := (0%R, (0, [:: i])).

Definition odd_visits w k := odd (count (fun a => acts_on k a.2) w).

Definition walkable (t : nat) (s : string_of sys) :=
  even_string s /\
  exists w, [/\ size w = 3 * t, path next_to origin w & forall k, acts_on k s = odd_visits w k].

(* The walk starts with b three times. *)
Lemma walkable_product t s b :
  walkable t s -> b \in terms sys -> i \in supp b.2 -> walkable t.+1 (multiply s b.2).
Proof.
move=> [even [w [length walk sum]]] b_in on_b; split; first exact: even_multiply (term_even b_in).
exists [:: b, b, b & w]; split=> [||k]; first by rewrite mulnS -length.
  rewrite /= !(@next_to_at i _ b) ?mem_head //=.
  case: w walk {length sum} => //= a w /andP[/andP[/hasP[k on_a]]].
  by rewrite inE => /eqP at_i a_in ->; rewrite (@next_to_at i) // -at_i.
by rewrite acts_on_multiply sum /odd_visits /= !oddD !oddb addKb addbC.
Qed.

(* Some a on the walk overlaps b, and becomes a, b, a, a. *)
Lemma walkable_commutator t s b k :
  walkable t s -> b \in terms sys -> k \in supp s -> k \in supp b.2 ->
  walkable t.+1 (multiply b.2 s).
Proof.
move=> [even [w [length walk sum]]] b_in + on_b.
rewrite -acts_onE // sum => /odd_gt0; rewrite -has_count => /hasP[a on_walk on_a].
split; first exact: even_multiply (term_even b_in) even.
case/splitPr: on_walk length walk sum => before after length.
rewrite cat_path /= => /and3P[start /[dup] arrive /andP[_ a_in] finish] sum.
rewrite acts_onE ?(term_even a_in) // in on_a.
exists (before ++ [:: a, b, a, a & after]); split=> [||l].
- by rewrite mulnS -length !size_cat /= !addnS.
- by rewrite cat_path /= start arrive finish !(@next_to_at k).
rewrite acts_on_multiply sum /odd_visits !count_cat /= !oddD !oddb addKb.
by rewrite addbCA (addbCA (acts_on l b.2)).
Qed.

Lemma few_walkable t (strings : seq (string_of sys)) :
  uniq strings -> (forall s, s \in strings -> power s < 4 /\ walkable t s) ->
  size strings <= 4 * (d + 1) ^ (3 * t).
Proof.
move=> distinct reached.
have few : size (walks (3 * t) origin) <= (d + 1) ^ (3 * t).
  apply/few_walks/(leq_trans _ (terms_on_site i))/sub_count => b /hasP[k on_b].
  by rewrite inE => /eqP <-.
apply: leq_trans (leq_mul (leqnn 4) few); rewrite -[4](size_iota 0).
rewrite -(size_allpairs (fun p w => (p, [seq k <- enum site | odd_visits w k]))).
apply: uniq_leq_size distinct _ => -[p v] /reached[small [even [w [<- /mem_walks walk sum]]]].
apply/allpairsP; exists (p, w); split; rewrite ?mem_iota //; congr (_, _).
apply: (irr_sorted_eq (@site_order_trans _)) => [k|||k]; first exact: ltnn.
- by case/andP: even.
- apply: (sorted_filter (@site_order_trans _)).
  by have := iota_ltn_sorted 0 (modes sys).*2; rewrite -val_enum_ord sorted_map.
by rewrite mem_filter mem_enum andbT -sum acts_onE.
Qed.
End Walks.

Local Open Scope ring_scope.

Section Collected.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Variables (S : seq (site_of sys)) (i : site_of sys).
Notation string := (string_of sys).
Notation term := (C * string)%type.
Notation d := (degree sys).
Notation given := (run_with sys N beta).
Implicit Types (list : seq term) (f : string -> C).

Definition grow t list : seq term :=
  flatten [seq by_commutator given S i t x ++ by_product given S i t x | x <- list].

(* The result of [collected_terms]. *)
Fixpoint collected t : seq term :=
  if t is s.+1 then collect (grow s (collected s)) else [:: (1, identity_string)].

Lemma collect_strings list :
  [seq x.2 | x <- collect list] = undup [seq reduce_power x.2 | x <- list].
Proof. by rewrite -map_comp map_id. Qed.

Lemma collect_sum list f :
  \sum_(x <- collect list) x.1 * f x.2 = \sum_(x <- list) x.1 * f (reduce_power x.2).
Proof.
rewrite big_map /=; under eq_bigr do rewrite mulr_suml big_mkcond.
rewrite exchange_big; apply: eq_big_seq => x x_in.
rewrite (bigD1_seq (reduce_power x.2)) ?undup_uniq //; last by rewrite mem_undup; apply/mapP; exists x.
by rewrite eqxx big1 /= ?addr0 // => s; rewrite eq_sym => /negPf ->.
Qed.

Lemma collected_sum t f :
  \sum_(x <- collected t) x.1 * f x.2 =
  \sum_(x <- taylor_terms given S i t) x.1 * f (reduce_power x.2).
Proof.
elim: t f => [|t IH] f; first by rewrite !big_seq1.
pose g (s : string) :=
  \sum_(a <- terms sys | in_T1 S i s a) a.1 / t.+1%:R * f (reduce_power (multiply a.2 s)) +
  \sum_(a <- terms sys | in_T2 S i a)
    a.1 / (2 * t.+1)%:R * f (reduce_power (negate (multiply s a.2))).
have grown list :
    \sum_(y <- grow t list) y.1 * f (reduce_power y.2) = \sum_(x <- list) x.1 * g x.2.
  rewrite big_flatten big_map; apply: eq_bigr => x _.
  rewrite big_cat by_commutatorE by_productE !big_map !big_filter mulrDr !mulr_sumr.
  by congr (_ + _); apply: eq_bigr => a _; rewrite !mulrA.
rewrite [collected _]/= collect_sum grown IH [RHS]grown; apply: eq_bigr => x _.
by congr (_ * (_ + _)); apply: eq_bigr => a _; rewrite ?reduce_multiply ?reduce_negate.
Qed.

Lemma collected_walkable t s :
  s \in [seq x.2 | x <- collected t] -> (power s < 4)%N /\ walkable i t s.
Proof.
elim: t s => [|t IH] s; first by rewrite inE => /eqP ->; do 2!split=> //; exists [::].
rewrite [collected _]/= collect_strings mem_undup => /mapP[y + ->].
case/flatten_mapP => x /(map_f snd) /IH[_ reached] y_in; split; first exact: ltn_pmod.
move: y_in; rewrite mem_cat by_commutatorE by_productE => /orP[] /mapP[b + ->].
  rewrite mem_filter => /andP[/andP[_ /odd_gt0]]; rewrite -has_count => /hasP[k on_x on_b] b_in.
  exact: walkable_commutator reached b_in on_x on_b.
by rewrite mem_filter => /andP[/andP[_ on_b] b_in]; apply: walkable_product reached b_in on_b.
Qed.

Lemma few_collected t : (size (collected t) <= (4 * (d + 1) ^ 3) ^ t)%N.
Proof.
case: t => // t; rewrite -(size_map snd).
apply: leq_trans (few_walkable _ (@collected_walkable t.+1)) _.
  by rewrite [collected _]/= collect_strings undup_uniq.
by rewrite expnMn -expnM leq_mul // (@leq_pexp2l 4 1).
Qed.

Lemma size_grow t list : (size (grow t list) <= size list * (size (terms sys)).*2)%N.
Proof.
elim: list => // x list IH; rewrite /grow /= !size_cat mulSn leq_add //.
by rewrite !size_map !size_filter -[X in (_ <= X)%N]addnn leq_add ?count_size.
Qed.
End Collected.
