(* From the mean of the algorithm to a finite mixture (Corollary 4.10).

   The mean is a limit of nonnegative combinations of matching states. There are finitely many
   matchings, so the limit is such a combination too. Dividing by the trace makes it convex. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Limits Exponential Strings Traces Farkas.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Lemma finitely_many_short_lists (T : finType) (_ : phant T) n :
  exists lists : seq (seq T), forall w, (size w <= n)%N -> w \in lists.
Proof.
elim: n => [|n [lists listed]]; first by exists [:: [::]] => -[].
exists ([::] :: [seq x :: w | x <- enum T, w <- lists]) => -[|x w] // /listed w_listed.
by rewrite inE allpairs_f ?mem_enum.
Qed.

Section Cone.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Implicit Types (X Y : operator) (m : seq (site * site)).

(* X is a nonnegative combination of matching states. *)
Definition in_matching_cone X :=
  exists2 law : seq (C * seq (site * site)),
    all (fun x => (0 <= x.1) && matching x.2) law & X = \sum_(x <- law) x.1 *: pair_product x.2.

Lemma cone_pair_product m : matching m -> in_matching_cone (pair_product m).
Proof.
by move=> matching_m; exists [:: (1, m)]; rewrite ?big_seq1 ?scale1r //= ler01 matching_m.
Qed.

Lemma cone_scale c X : 0 <= c -> in_matching_cone X -> in_matching_cone (c *: X).
Proof.
move=> c_ge0 [law valid ->]; exists [seq (c * x.1, x.2) | x <- law].
  by rewrite all_map; apply: sub_all valid => x /andP[? ?]; rewrite /= mulr_ge0.
by rewrite big_map scaler_sumr; apply: eq_bigr => x _; rewrite scalerA.
Qed.

Lemma cone_sum (I : eqType) (r : seq I) (f : I -> operator) :
  (forall i, i \in r -> in_matching_cone (f i)) -> in_matching_cone (\sum_(i <- r) f i).
Proof.
rewrite big_seq; apply: big_ind; first by exists [::]; rewrite ?big_nil.
move=> _ _ [law valid ->] [law' valid' ->].
by exists (law ++ law'); rewrite ?big_cat // all_cat valid.
Qed.

Lemma finitely_many_matchings :
  exists matchings : seq (seq (site * site)), forall m, (m \in matchings) = matching m.
Proof.
have [lists listed] := finitely_many_short_lists (Phant (site * site)) (modes sys).*2.
exists [seq m <- lists | matching m] => m; rewrite mem_filter.
apply: andb_idr => /card_uniqP distinct; apply/listed/(@leq_trans (size (paired m))).
  by elim: (m) => //= p rest /leqW.
by rewrite -distinct (leq_trans (max_card _)) ?card_ord.
Qed.

Theorem cone_closed u X : converges u X -> (forall K, in_matching_cone (u K)) -> in_matching_cone X.
Proof.
have [matchings listed] := finitely_many_matchings.
have same Y : in_matching_cone Y <-> generated matchings (@pair_product _ sys) Y.
  by split=> -[law valid ->]; exists law => //; apply: sub_all valid => x; rewrite listed.
by move=> u_to_X in_cone; apply/same/(generated_closed u_to_X) => K; apply/same.
Qed.

Theorem cone_normalise X :
  in_matching_cone X -> X != 0 -> mixture_of_matching_states ((\tr X)^-1 *: X).
Proof.
move=> [law valid combination] nonzero; have /allP valid_at := valid.
pose Z := \sum_(x <- law) x.1.
have Z_ge0 : 0 <= Z by rewrite /Z big_seq; apply: sumr_ge0 => x /valid_at /andP[].
have Z_nonzero : Z != 0.
  apply: contra nonzero; rewrite /Z big_seq psumr_eq0 => [/allP zero|x /valid_at /andP[] //].
  rewrite combination big1_seq // => x /andP[_ in_law].
  by rewrite (eqP (implyP (zero x in_law) in_law)) scale0r.
have -> : \tr X = Z * dimension sys.
  rewrite combination raddf_sum mulr_suml.
  by apply: eq_big_seq => x /valid_at /andP[_ /trace_pair_product <-]; apply: mxtraceZ.
exists [seq (x.1 / Z, x.2) | x <- law]; split; rewrite ?big_map /=.
- by rewrite all_map; apply: sub_all valid => x /andP[? ?]; rewrite /= divr_ge0.
- by rewrite -mulr_suml mulfV.
rewrite combination scaler_sumr; apply: eq_bigr => x _.
by rewrite /matching_state !scalerA invfM mulrC mulrA.
Qed.

Theorem gibbs_state_from_cone beta :
  in_matching_cone (exp (- beta *: hamiltonian sys)) ->
  mixture_of_matching_states (gibbs_state sys beta).
Proof.
move/cone_normalise; apply; apply: contra_eq_neq (exp_mul_opp (- beta *: hamiltonian sys)) => ->.
by rewrite mul0r eq_sym oner_neq0.
Qed.
End Cone.
