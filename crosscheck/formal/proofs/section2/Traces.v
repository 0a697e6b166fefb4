(* Traces of strings and of matching states, and how traces factorise over disjoint sites.

   One fact gives them all: an operator that anticommutes with a Majorana has trace 0. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section2And3 Limits Exponential Strings.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Traces.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation gamma := (gammas sys).
Implicit Types (k l : site) (S w : seq site) (s : string_of sys) (m : seq (site * site)).
Implicit Types X Y : operator.

Lemma dimension_positive : 0 < dimension sys.
Proof. by rewrite ltr0n. Qed.

Lemma trace_anticommuting k X : gamma k * X = - (X * gamma k) -> \tr X = 0.
Proof.
move=> anticommute; apply/eqP; rewrite -eqNr; apply/eqP.
rewrite -[X in RHS]mulr1 -(gamma_square gamma k) mulrA [RHS]mxtrace_mulC mulmxE mulrA anticommute.
by rewrite mulNr -mulrA gamma_square mulr1 raddfN.
Qed.

Lemma trace_gamma k : \tr (gamma k) = 0.
Proof.
have [l distinct] : exists l, l != k.
  have two_sites : (1 < (modes sys).*2)%N by rewrite (leq_double 1) some_mode.
  case: (eqVneq (Ordinal two_sites) k) => [<-|]; last by exists (Ordinal two_sites).
  by exists (Ordinal (ltnW two_sites)).
exact: trace_anticommuting (gamma_anticommute gamma distinct).
Qed.

(* X commutes with the Majorana on one of the sites of an even product. *)
Lemma trace_times_monomial X k w : uniq w -> ~~ odd (size w) -> k \in w ->
  GRing.comm (gamma k) X -> \tr (X * monomial w) = 0.
Proof.
move=> uniq_w even_w k_in_w commute; apply: (@trace_anticommuting k).
rewrite mulrA commute -!mulrA gamma_past_monomial count_uniq_mem // k_in_w -signr_odd oddD.
by rewrite (negPf even_w) scaleN1r mulrN.
Qed.

Lemma trace_times_string X k s : uniq (supp s) -> ~~ odd (size (supp s)) -> k \in supp s ->
  GRing.comm (gamma k) X -> \tr (X * matrix_of s) = 0.
Proof.
move=> uniq_s even_s k_in_s commute.
by rewrite matrix_ofE -scalerAr mxtraceZ (trace_times_monomial _ _ k_in_s) ?mulr0.
Qed.

Theorem lemma_6_2 : lemma_6_2_statement sys.
Proof.
move=> q J q_positive q_even; rewrite mxtraceZ raddf_sum big1 ?mulr0 // => A /eqP size_A /=.
have /card_gt0P [k k_in_A] : (0 < #|A|)%N by rewrite size_A.
rewrite mxtraceZ -/(monomial (enum A)) -[monomial _]mul1r (@trace_times_monomial _ k) ?mulr0 //.
- exact: enum_uniq.
- by rewrite -cardE size_A.
- by rewrite mem_enum.
exact: commr1.
Qed.

(* ---- Even operators on a set of sites ---- *)

(* X commutes with every Majorana off S. Such operators form an algebra that is closed under
   limits and holds the even strings inside S. *)
Definition even_on S X := forall k, k \notin S -> GRing.comm (gamma k) X.

Lemma even_on_1 S : even_on S 1.
Proof. by move=> k _; apply: commr1. Qed.

Lemma even_on_add S X Y : even_on S X -> even_on S Y -> even_on S (X + Y).
Proof. by move=> on_X on_Y k off; apply: commrD; [apply: on_X | apply: on_Y]. Qed.

Lemma even_on_mul S X Y : even_on S X -> even_on S Y -> even_on S (X * Y).
Proof. by move=> on_X on_Y k off; apply: commrM; [apply: on_X | apply: on_Y]. Qed.

Lemma even_on_scale S c X : even_on S X -> even_on S (c *: X).
Proof. by move=> on_X k /on_X commute; rewrite /GRing.comm -scalerAr commute scalerAl. Qed.

Lemma even_on_sum S (I : eqType) (r : seq I) (P : pred I) (f : I -> operator) :
  (forall i, i \in r -> P i -> even_on S (f i)) -> even_on S (\sum_(i <- r | P i) f i).
Proof.
by move=> on_f k off; rewrite big_seq_cond; apply: commr_sum => i /andP[? ?]; apply: on_f.
Qed.

Lemma even_on_subset S S' X : {subset S <= S'} -> even_on S X -> even_on S' X.
Proof. by move=> subset on_X k off; apply/on_X/(contra (subset k)). Qed.

Lemma even_on_string S s : even_string s -> inside S (supp s) -> even_on S (matrix_of s).
Proof.
move=> /even_string_size even_s /allP in_S k off; rewrite matrix_ofE /GRing.comm.
have /count_memPn absent : k \notin supp s by apply: contra off => /in_S.
by rewrite -scalerAr gamma_past_monomial absent addn0 -signr_odd (negPf even_s) scale1r scalerAl.
Qed.

Lemma even_on_restricted S : even_on S (restricted S).
Proof. by apply: even_on_sum => a /term_even even_a in_S; apply/even_on_scale/even_on_string. Qed.

Lemma even_on_exp S X : even_on S X -> even_on S (exp X).
Proof. by move=> on_X k /on_X; apply: commute_exp. Qed.

Lemma even_on_exp_restricted S c : even_on S (exp (c *: restricted S)).
Proof. exact/even_on_exp/even_on_scale/even_on_restricted. Qed.

(* ---- Factorisation ---- *)

Definition off_pairs m S := all (fun k => k \notin paired m) S.

Lemma off_pairs_cons k l m S :
  off_pairs ((k, l) :: m) S -> [/\ k \notin S, l \notin S & off_pairs m S].
Proof.
move=> off; split; try by apply/negP => /(allP off); rewrite /= !inE eqxx ?orbT.
by apply: sub_all off => j; rewrite /= !inE !negb_or => /and3P[].
Qed.

Lemma even_on_commutes_with_pairs S X m :
  even_on S X -> off_pairs m S -> GRing.comm X (pair_product m).
Proof.
move=> on_X; elim: m => [_|[k l] m IH /off_pairs_cons[/on_X with_k /on_X with_l /IH]].
  by rewrite pair_product_nil; apply: commr1.
rewrite pair_product_cons; apply/commrM/commrD; first exact: commr1.
rewrite matrix_pair_string /GRing.comm -scalerAr -scalerAl; congr (_ *: _).
by apply: commrM; apply: commr_sym.
Qed.

Lemma trace_pairs_times S X m :
  even_on S X -> matching m -> off_pairs m S -> \tr (pair_product m * X) = \tr X.
Proof.
move=> on_X; elim: m => [_ _|[k l] m IH]; first by rewrite pair_product_nil mul1r.
rewrite /matching /= inE negb_or => /and3P[/andP[distinct k_unpaired] _ matching_m].
case/off_pairs_cons => /on_X with_k _ off.
rewrite pair_product_cons -mulrA mulrDl mul1r mxtraceD IH // mxtrace_mulC mulmxE.
rewrite (@trace_times_string _ k) ?addr0 ?mem_head //=; first by rewrite inE distinct.
by apply: commrM => //; apply: gamma_commutes_with_pairs.
Qed.

(* The string s has the site k, which is outside S and off the pairs. *)
Lemma trace_with_free_site S X m s k :
  even_on S X -> even_string s -> k \in supp s -> k \notin S -> k \notin paired m ->
  \tr (X * pair_product m * matrix_of s) = 0.
Proof.
move=> on_X even_s k_in_s /on_X with_X /gamma_commutes_with_pairs with_pairs.
apply: trace_times_string k_in_s _; [exact: even_string_uniq | exact: even_string_size |].
exact: commrM.
Qed.

Lemma trace_pair_product m : matching m -> \tr (pair_product m) = dimension sys.
Proof.
move=> matching_m; rewrite -[pair_product m]mulr1.
by rewrite (trace_pairs_times (@even_on_1 [::])) ?mxtrace1.
Qed.

Lemma trace_matching_state m : matching m -> \tr (matching_state m) = 1.
Proof. by move=> matching_m; rewrite mxtraceZ trace_pair_product // mulVf ?pnatr_eq0. Qed.
End Traces.
