(* Section 2's Majorana strings: the programs' sign rules are those of the matrices.

   The first half is about lists of sites. A product's support is the two supports together, less
   some sites that cancel in pairs. The second half is about matrices. Everything there follows
   from moving one Majorana past a product of others. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Limits.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory.

Section Syntax.
Variable site_count : nat.
Notation site := 'I_site_count.
Implicit Types (i k l : site) (S w : seq site) (s t : string site_count) (a : pred site).

Lemma site_order_trans : transitive (fun k l : site => k < l).
Proof. by move=> ? ? ?; apply: ltn_trans. Qed.

Lemma even_string_uniq s : even_string s -> uniq (supp s).
Proof.
by case/andP=> sorted_s _; apply: (sorted_uniq site_order_trans) sorted_s => k; apply: ltnn.
Qed.

Lemma even_string_size s : even_string s -> ~~ odd (size (supp s)).
Proof. by case/andP. Qed.

Lemma all_count0 a w : all a w = (count (predC a) w == 0).
Proof. by elim: w => //= k w ->; case: (a k). Qed.

Lemma count_insert a k w : exists j, count a (supp (insert k w)) + j.*2 = a k + count a w.
Proof.
elim: w => [|l w [j IH]] /=; first by exists 0; lia.
case: ifP => _; first by exists 0; rewrite /=; lia.
by case: eqP => [->|_] /=; [exists (a l) | exists j]; lia.
Qed.

Lemma increasing_insert k w : increasing w -> increasing (supp (insert k w)).
Proof.
rewrite /increasing; elim: w => [|l w IH] //= sorted_w; case: ifP => [/= -> //|not_less].
case: eqP => [_|distinct] /=; first exact: path_sorted sorted_w.
move: sorted_w; rewrite !(path_sortedE site_order_trans) => /andP[above /IH ->]; rewrite andbT.
have l_less : l < k.
  by rewrite ltn_neqAle leqNgt not_less andbT; apply/eqP => /val_inj same; apply: distinct.
move: above; rewrite !all_count0 => /eqP above.
have [j] := count_insert (predC (fun x : site => l < x)) k w.
by rewrite above /= l_less => /eqP; rewrite addn_eq0 => /andP[].
Qed.

(* Sites cancel in pairs. *)
Lemma count_multiply a s t :
  exists j, count a (supp (multiply s t)) + j.*2 = count a (supp s) + count a (supp t).
Proof.
rewrite /multiply; move: (s.1 + t.1) => p; elim: s.2 => [|k w [j IH]] /=; first by exists 0; lia.
move: (foldr _ _ _) IH => r IH; have [i inserted] := count_insert a k r.2.
by exists (i + j); rewrite doubleD addnA inserted -!addnA IH.
Qed.

Lemma count_multiply_le a s t :
  count a (supp (multiply s t)) <= count a (supp s) + count a (supp t).
Proof. by have [j <-] := count_multiply a s t; apply: leq_addr. Qed.

Lemma size_multiply_le s t : size (supp (multiply s t)) <= size (supp s) + size (supp t).
Proof. by rewrite -!count_predT count_multiply_le. Qed.

Lemma odd_count_multiply a s t :
  odd (count a (supp (multiply s t))) = odd (count a (supp s)) (+) odd (count a (supp t)).
Proof. by rewrite -oddD; have [j <-] := count_multiply a s t; rewrite oddD odd_double addbF. Qed.

Lemma all_multiply a s t : all a (supp s) -> all a (supp t) -> all a (supp (multiply s t)).
Proof.
rewrite !all_count0 => /eqP none_in_s /eqP none_in_t.
by have := count_multiply_le (predC a) s t; rewrite none_in_s none_in_t leqn0.
Qed.

Lemma inside_multiply S s t :
  inside S (supp s) -> inside S (supp t) -> inside S (supp (multiply s t)).
Proof. exact: all_multiply. Qed.

(* The left factor need not be sorted, so it may be a [pair_string]. *)
Lemma even_multiply_unsorted s t :
  ~~ odd (size (supp s)) -> even_string t -> even_string (multiply s t).
Proof.
move=> even_s /andP[sorted_t even_t]; apply/andP; split.
  by rewrite /multiply; elim: s.2 => //= k w; apply: increasing_insert.
by rewrite -count_predT odd_count_multiply !count_predT (negPf even_s).
Qed.

Lemma even_multiply s t : even_string s -> even_string t -> even_string (multiply s t).
Proof. by move/even_string_size; apply: even_multiply_unsorted. Qed.

Lemma supp_adjoint s : supp (adjoint s) = supp s.
Proof. by rewrite /adjoint; case: ifP. Qed.

Lemma even_adjoint s : even_string (adjoint s) = even_string s.
Proof. by rewrite /even_string supp_adjoint. Qed.

Lemma mem_without i S k : (k \in without i S) = (k != i) && (k \in S).
Proof. exact: mem_filter. Qed.

Lemma inside_without i S w : inside (without i S) w = inside S w && (i \notin w).
Proof.
elim: w => //= k w ->; rewrite mem_without inE negb_or (eq_sym i).
by case: (k == i); case: (k \in S); rewrite /= ?andbF.
Qed.
End Syntax.

Local Open Scope ring_scope.

Section Matrices.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation gamma := (gammas sys).
Implicit Types (k l : site) (S v w : seq site) (s t : string_of sys) (m : seq (site * site)).

(* The product of the Majoranas on w, in that order. *)
Definition monomial w : operator := \prod_(k <- w) gamma k.

Lemma monomial_nil : monomial [::] = 1.
Proof. exact: big_nil. Qed.

Lemma monomial_cons k w : monomial (k :: w) = gamma k * monomial w.
Proof. exact: big_cons. Qed.

Lemma matrix_ofE s : matrix_of s = 'i ^+ power s *: monomial (supp s).
Proof. by []. Qed.

Lemma matrix_identity : matrix_of (identity_string : string_of sys) = 1.
Proof. by rewrite matrix_ofE monomial_nil scale1r. Qed.

Lemma matrix_pair_string k l : matrix_of (pair_string k l) = 'i *: (gamma k * gamma l).
Proof. by rewrite matrix_ofE /= !monomial_cons monomial_nil mulr1. Qed.

Lemma pair_string_square k l :
  k != l -> matrix_of (pair_string k l) * matrix_of (pair_string k l) = 1.
Proof.
move=> distinct; rewrite matrix_pair_string -scalerAl -scalerAr scalerA -expr2 sqrCi scaleN1r.
rewrite {1}(gamma_anticommute _ distinct) mulNr opprK -mulrA (mulrA (gamma k)).
by rewrite gamma_square mul1r gamma_square.
Qed.

Lemma i_power_add2 p : 'i ^+ p.+2 = - 'i ^+ p :> C.
Proof. by rewrite -addn2 exprD sqrCi mulrN1. Qed.

Lemma matrix_negate s : matrix_of (negate s) = - matrix_of s.
Proof. by rewrite !matrix_ofE /= i_power_add2 scaleNr. Qed.

Lemma matrix_insert k w : matrix_of (insert k w) = gamma k * monomial w.
Proof.
rewrite matrix_ofE; elim: w => [|l w IH] /=; first by rewrite scale1r monomial_cons.
case: ifP => _ /=; first by rewrite scale1r monomial_cons.
case: eqP => [->|/eqP distinct] /=; first by rewrite scale1r monomial_cons mulrA gamma_square mul1r.
rewrite i_power_add2 !monomial_cons scaleNr scalerAr IH !mulrA.
by rewrite (gamma_anticommute gamma distinct) mulNr.
Qed.

Lemma matrix_multiply s t : matrix_of (multiply s t) = matrix_of s * matrix_of t.
Proof.
rewrite (matrix_ofE s) (matrix_ofE t) -scalerAl -scalerAr scalerA -exprD /multiply.
move: (_ + _)%N => p; elim: s.2 => [|k w IH] /=; first by rewrite monomial_nil mul1r.
rewrite monomial_cons -mulrA scalerAr -IH [in RHS]matrix_ofE -scalerAr -matrix_insert.
by rewrite !matrix_ofE scalerA -exprD.
Qed.

Lemma matrix_multiply_opt (G G' : option (string_of sys)) :
  matrix_opt (multiply_opt G G') = matrix_opt G * matrix_opt G'.
Proof. by case: G G' => [s|] [t|]; rewrite /= ?matrix_multiply ?mulr0 ?mul0r. Qed.

(* Passing each other site costs a sign. *)
Lemma gamma_past_monomial k w :
  gamma k * monomial w = (-1) ^+ (size w + count_mem k w) *: (monomial w * gamma k).
Proof.
elim: w => [|l w IH] /=; first by rewrite monomial_nil scale1r mul1r mulr1.
rewrite monomial_cons -mulrA; case: eqP => [->|/eqP distinct].
  by rewrite add1n addSn addnS !exprS !mulN1r opprK scalerAr -IH.
rewrite add0n addSn exprS mulN1r scaleNr scalerAr -IH !mulrA.
by rewrite (gamma_anticommute gamma distinct) !mulNr opprK.
Qed.

Lemma monomial_swap v w : uniq w -> ~~ odd (size w) ->
  monomial v * monomial w = (-1) ^+ count_in w v *: (monomial w * monomial v).
Proof.
move=> uniq_w even_w; elim: v => [|k v IH] /=; first by rewrite monomial_nil scale1r mul1r mulr1.
rewrite monomial_cons -(mulrA (gamma k)) IH -scalerAr (mulrA (gamma k)) gamma_past_monomial.
rewrite -scalerAl scalerA (mulrA (monomial w)) count_uniq_mem //.
by rewrite !exprD -(signr_odd _ (size _)) (negPf even_w) mul1r mulrC.
Qed.

Lemma matrix_swap s t : even_string t ->
  matrix_of s * matrix_of t = (-1) ^+ count_in (supp t) (supp s) *: (matrix_of t * matrix_of s).
Proof.
move=> even_t; rewrite !matrix_ofE -!scalerAl -!scalerAr.
rewrite (monomial_swap _ (even_string_uniq even_t) (even_string_size even_t)).
by rewrite !scalerA mulrC -mulrA (mulrC ('i ^+ s.1)).
Qed.

Lemma dag_monomial w : uniq w -> dag (monomial w) = (-1) ^+ 'C(size w, 2) *: monomial w.
Proof.
elim: w => [|k w IH] /=; first by rewrite monomial_nil dag_one scale1r.
case/andP=> /count_memPn absent /IH reversed.
rewrite monomial_cons dag_mul reversed gamma_hermitian gamma_past_monomial absent addn0 -scalerAl.
by rewrite scalerA binS bin1 exprD -mulrA -expr2 sqrr_sign mulr1.
Qed.

Lemma dag_matrix s : uniq (supp s) -> dag (matrix_of s) = (-1) ^+ antihermitian s *: matrix_of s.
Proof.
move=> uniq_s; rewrite matrix_ofE dag_scale dag_monomial // rmorphXn conjCi (exprNn 'i) !scalerA.
by rewrite signr_odd exprD mulrAC.
Qed.

Lemma matrix_hermitian s : uniq (supp s) -> ~~ antihermitian s -> dag (matrix_of s) = matrix_of s.
Proof. by move=> /dag_matrix -> /negPf ->; rewrite scale1r. Qed.

Lemma matrix_adjoint s : uniq (supp s) -> matrix_of (adjoint s) = dag (matrix_of s).
Proof.
move/dag_matrix->; rewrite /adjoint.
by case: antihermitian; rewrite ?matrix_negate ?scale1r ?scaleN1r.
Qed.

(* ---- Products of pairs ---- *)

Lemma pair_product_nil : pair_product ([::] : seq (site * site)) = 1.
Proof. exact: big_nil. Qed.

Lemma pair_product_cons k l m :
  pair_product ((k, l) :: m) = (1 + matrix_of (pair_string k l)) * pair_product m.
Proof. by rewrite matrix_pair_string /pair_product big_cons. Qed.

Lemma gamma_commutes_with_pair j k l :
  j != k -> j != l -> GRing.comm (gamma j) (matrix_of (pair_string k l)).
Proof.
move=> not_k not_l; rewrite matrix_pair_string /GRing.comm -scalerAr -scalerAl; congr (_ *: _).
rewrite mulrA (gamma_anticommute gamma not_k) mulNr -mulrA (gamma_anticommute gamma not_l).
by rewrite mulrN opprK mulrA.
Qed.

Lemma gamma_commutes_with_pairs j m : j \notin paired m -> GRing.comm (gamma j) (pair_product m).
Proof.
elim: m => [_|[k l] m IH]; first by rewrite pair_product_nil; apply: commr1.
rewrite /= !inE !negb_or pair_product_cons => /and3P[not_k not_l /IH]; apply: commrM.
by apply: commrD; [apply: commr1 | apply: gamma_commutes_with_pair].
Qed.

Lemma matrix_commutes_with_pairs s m :
  all (fun k => k \notin paired m) (supp s) -> GRing.comm (matrix_of s) (pair_product m).
Proof.
move=> /allP unpaired; rewrite /GRing.comm matrix_ofE -scalerAl -scalerAr; congr (_ *: _).
apply/commr_sym; rewrite /monomial big_seq; apply: commr_prod => k /unpaired free.
exact/commr_sym/gamma_commutes_with_pairs.
Qed.

(* ---- The Hamiltonian ---- *)

Lemma term_nonnegative a : a \in terms sys -> 0 <= a.1.
Proof. by case/terms_are_local => /andP[]. Qed.

Lemma term_even a : a \in terms sys -> even_string a.2.
Proof. by case/terms_are_local => _ /andP[]. Qed.

Lemma term_hermitian a : a \in terms sys -> dag (matrix_of a.2) = matrix_of a.2.
Proof. by case/terms_are_local => _ /andP[/even_string_uniq ? ?] _ _; apply: matrix_hermitian. Qed.

Lemma restricted_hermitian S : dag (restricted S) = restricted S.
Proof.
rewrite /restricted dag_sum big_seq_cond [RHS]big_seq_cond; apply: eq_bigr => a /andP[is_term _].
by rewrite dag_scale term_hermitian // geC0_conj // term_nonnegative.
Qed.

Lemma restricted_full S : (forall k, k \in S) -> restricted S = hamiltonian sys.
Proof. by move=> everywhere; apply: eq_bigl => a; apply/allP => k _. Qed.

Lemma restricted_all : restricted (enum site) = hamiltonian sys.
Proof. by apply: restricted_full => k; rewrite mem_enum. Qed.

Lemma restricted_nil : restricted ([::] : seq site) = 0.
Proof.
by apply: big1_seq => -[c [p [|k w]]] /andP[] // _ /terms_are_local[].
Qed.

Lemma hamiltonian_hermitian : dag (hamiltonian sys) = hamiltonian sys.
Proof. by rewrite -restricted_all restricted_hermitian. Qed.
End Matrices.
