(* The tree of Algorithm 4.1, apart from what its nodes hold: which choices are open at a node,
   how sums over choices and over leaves unfold, and that each iteration removes one site. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Export Compatibility.
From FermiGibbs Require Import Numbers Programs Systems.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Runs.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Notation n := (modes sys).
Notation site := (site_of sys).
Notation node := (node C n.*2).
Notation draw := (draw n.*2).
Notation choice := (choice n.*2).
Notation given := (run_with sys N beta).
Notation R := (locality sys).
Implicit Types (v : node) (c : choice) (law : seq site -> site -> seq (C * draw)).

(* ---- The site that leaves ---- *)

Lemma next_site_remains v i : next_site v = Some i -> i \in remaining v.
Proof.
rewrite /next_site; case candidates: (_ ++ _) => [|k rest] // [<-].
by have := mem_head k rest; rewrite -candidates mem_cat mem_filter => /orP[/andP[]|].
Qed.

Lemma no_next_site v : next_site v = None <-> remaining v = [::].
Proof.
rewrite /next_site; split=> [|->]; last by rewrite filter_pred0.
by case: (filter _ _) => //; case: (remaining v).
Qed.

Lemma remaining_absorb v : remaining (absorb given v) = remaining v.
Proof. by rewrite /absorb; case: (Gamma v) => [[p []]|]. Qed.

Lemma remaining_child v c i :
  next_site v = Some i -> remaining (child given v c) = without i (remaining v).
Proof.
by rewrite remaining_absorb /before_absorbing => ->; case: c => [[[? ?] ?] ?].
Qed.

Lemma weight_before_absorbing v c : weight (before_absorbing given v c) = weight v.
Proof. by rewrite /before_absorbing; case: next_site => // i; case: c => [[[? ?] ?] ?]. Qed.

Lemma weight_child v c :
  let a := alpha (before_absorbing given v c) in
  weight (child given v c) \in [:: weight v; (1 - a) * weight v; (1 + a) * weight v].
Proof.
rewrite /child -(weight_before_absorbing v c); move: (before_absorbing _ _ _) => w.
rewrite /absorb; case: (Gamma w) => [[p [|k rest]]|] /=; rewrite ?mem_head //.
by case: odd; rewrite !inE eqxx ?orbT.
Qed.

Lemma size_without_uniq (S : seq site) i : uniq S -> i \in S -> size S = (size (without i S)).+1.
Proof.
move=> uniq_S i_in; rewrite /without -rem_filter // size_rem // prednK //.
by case: (S) i_in.
Qed.

(* ---- Choices ---- *)

Lemma sum_choices (V : zmodType) law v i (f : C * choice -> V) : next_site v = Some i ->
  \sum_(c <- choices given law v) f c =
  \sum_(x <- law (remaining v) i) \sum_(y <- law (remaining v) i) \sum_(u <- iota 1 7)
    \sum_(sign <- [:: false; true])
      f (x.1 * y.1 * update_chance given u / 2%:R, (x.2, y.2, u, sign)).
Proof.
rewrite /choices => ->; rewrite big_flatten big_map; apply: eq_bigr => x _.
by rewrite big_flatten big_map; apply: eq_bigr => y _; rewrite big_allpairs_dep.
Qed.

Variant choice_spec law v : C * choice -> Prop :=
  ChoiceSpec i x y u sign of
    next_site v = Some i & x \in law (remaining v) i & y \in law (remaining v) i & u \in iota 1 7 :
  choice_spec law v (x.1 * y.1 * update_chance given u / 2%:R, (x.2, y.2, u, sign)).

Lemma choicesP law v z : reflect (choice_spec law v z) (z \in choices given law v).
Proof.
rewrite /choices; apply: (iffP idP) => [|[i x y u sign -> x_in y_in u_in]].
  case next: (next_site v) => [i|] // /flatten_mapP[x x_in /flatten_mapP[y y_in]].
  by case/allpairsPdep=> u [sign [u_in _ ->]]; apply: ChoiceSpec next x_in y_in u_in.
apply/flatten_mapP; exists x => //; apply/flatten_mapP; exists y => //.
by apply/allpairsPdep; exists u, sign; split=> //; case: sign.
Qed.

Lemma locality_positive : 0 < R%:R :> C.
Proof. by rewrite ltr0n ltnW // locality_at_least_2. Qed.

Lemma first_update_chance_positive : 0 < 1 - R%:R^-1 :> C.
Proof. by rewrite subr_gt0 invf_lt1 ?locality_positive // ltr1n locality_at_least_2. Qed.

Lemma update_chance_positive u : 0 < update_chance given u.
Proof.
rewrite /update_chance /= !div1r; case: eqP => _; first exact: first_update_chance_positive.
by rewrite invr_gt0 natrM mulr_gt0 ?locality_positive ?ltr0n.
Qed.

Lemma update_chance_total : \sum_(u <- iota 1 7) update_chance given u = 1.
Proof.
rewrite !big_cons big_nil /update_chance /= natrM.
by move: (R%:R : C) (lt0r_neq0 locality_positive) => r r_neq0; field; rewrite ?r_neq0 ?pnatr_eq0.
Qed.

(* The two draws, the update and the sign are independent. *)
Lemma mean_over_choices (V : lmodType C) law v i (f : choice -> V) : next_site v = Some i ->
  \sum_(c <- choices given law v) c.1 *: f c.2 =
  \sum_(x <- law (remaining v) i) \sum_(y <- law (remaining v) i) (x.1 * y.1) *:
    \sum_(u <- iota 1 7) update_chance given u *:
      (2%:R^-1 *: (f (x.2, y.2, u, false) + f (x.2, y.2, u, true))).
Proof.
move=> next; rewrite (sum_choices _ _ next); apply: eq_bigr => x _; apply: eq_bigr => y _.
rewrite scaler_sumr; apply: eq_bigr => u _.
by rewrite big_cons big_seq1 !scalerA scalerDr.
Qed.

Lemma total_of_choices law v i : next_site v = Some i ->
  \sum_(c <- choices given law v) c.1 = (\sum_(x <- law (remaining v) i) x.1) ^+ 2.
Proof.
move=> next; rewrite (sum_choices _ _ next) expr2 mulr_suml; apply: eq_bigr => x _.
rewrite mulr_sumr; apply: eq_bigr => y _.
rewrite -[RHS]mulr1 -[X in _ = _ * X]update_chance_total mulr_sumr; apply: eq_bigr => u _.
by rewrite big_cons big_seq1 -splitr.
Qed.

Definition nonnegative_law law := forall S i x, i \in S -> x \in law S i -> 0 <= x.1.

Lemma choices_nonnegative law v z : nonnegative_law law -> z \in choices given law v -> 0 <= z.1.
Proof.
move=> law_ge0 /choicesP[i x y u sign /next_site_remains i_in x_in y_in _].
rewrite divr_ge0 ?ler0n // mulr_ge0 ?(ltW (update_chance_positive u)) //.
by rewrite mulr_ge0 ?(law_ge0 _ _ _ i_in).
Qed.

(* ---- Reachable nodes ---- *)

(* The law has no outcome that [mu J] lacks. *)
Definition draws_within J law :=
  forall S i x, x \in law S i -> exists2 y, y \in mu given J S i & x.2 = y.2.

Lemma mu_draws_within J J' : (J <= J')%N -> draws_within J' (mu given J).
Proof.
move=> le_J S i x /flatten_mapP[t t_in x_in]; exists x => //; apply/flatten_mapP; exists t => //.
by move: t_in; rewrite !mem_iota => /andP[-> /leq_trans]; apply; rewrite leq_add2l.
Qed.

Lemma mu'_draws_within J : draws_within J (mu' given J).
Proof. by move=> S i _ /mapP[y y_in ->]; exists y. Qed.

Lemma choices_possible J law v z :
  draws_within J law -> z \in choices given law v -> possible given J v z.2.
Proof.
move=> within /choicesP[i x y u sign next /within[x' x_in ->] /within[y' y_in ->] u_in].
by apply/mapP; eexists; first by apply/choicesP; apply: (ChoiceSpec sign next x_in y_in u_in).
Qed.

Lemma possible_next_site J v c : possible given J v c -> exists i, next_site v = Some i.
Proof. by case/mapP=> _ /choicesP[i x y u sign next _ _ _] _; exists i. Qed.

Lemma possible_monotone J J' v c : (J <= J')%N -> possible given J v c -> possible given J' v c.
Proof. by move=> /mu_draws_within within /mapP[z /(choices_possible within) ? ->]. Qed.

Lemma reachable_monotone J J' j v :
  (J <= J')%N -> reachable given J j v -> reachable given J' j v.
Proof.
move=> le_J; elim=> [|k w c _ IH /(possible_monotone le_J)]; first exact: at_the_root.
exact: one_step_on.
Qed.

Lemma reachable_remaining J j v :
  reachable given J j v -> uniq (remaining v) /\ (j + size (remaining v) = n.*2)%N.
Proof.
elim=> [|k w c _ [uniq_S sizes] /possible_next_site[i next]].
  by rewrite /= enum_uniq size_enum_ord.
rewrite (remaining_child _ next) filter_uniq // addSnnS -size_without_uniq //.
exact: next_site_remains.
Qed.

Lemma reachable_size J j v : reachable given J j v -> size (remaining v) = (n.*2 - j)%N.
Proof. by case/reachable_remaining=> _ /(congr1 (subn^~ j)); rewrite addKn. Qed.

Lemma reachable_leaf J v : reachable given J n.*2 v -> remaining v = [::].
Proof. by move/reachable_size; rewrite subnn => /size0nil. Qed.

(* ---- Runs and leaves ---- *)

Lemma runs_reachable J law k j v x : draws_within J law ->
  reachable given J j v -> x \in runs given law k v -> reachable given J (j + k) x.2.
Proof.
move=> within; elim: k j v x => [|k IH] j v x at_v; first by rewrite inE addn0 => /eqP->.
case/allpairsPdep=> z [y [/(choices_possible within) open y_in ->]].
by rewrite -addSnnS; apply: (IH _ _ y (one_step_on at_v open) y_in).
Qed.

Lemma leaves_reachable J law j v x : draws_within J law ->
  reachable given J j v -> x \in leaves given law v -> reachable given J n.*2 x.2.
Proof.
move=> within at_v /(runs_reachable within at_v).
by case: (reachable_remaining at_v) => _ ->.
Qed.

Lemma runs_nonnegative law k v x : nonnegative_law law -> x \in runs given law k v -> 0 <= x.1.
Proof.
move=> law_ge0; elim: k v x => [|k IH] v x; first by rewrite inE => /eqP->; apply: ler01.
by case/allpairsPdep=> z [y [/(choices_nonnegative law_ge0) ? /IH ? ->]]; apply: mulr_ge0.
Qed.

Lemma leaves_unfold law v i : uniq (remaining v) -> next_site v = Some i ->
  leaves given law v =
  [seq (z.1 * x.1, x.2) | z <- choices given law v, x <- leaves given law (child given v z.2)].
Proof.
move=> uniq_S next; rewrite /leaves (size_without_uniq uniq_S (next_site_remains next)) /=.
by congr flatten; apply: eq_map => z; rewrite (remaining_child _ next).
Qed.

Lemma leaf_sum_unfold law v i : uniq (remaining v) -> next_site v = Some i ->
  leaf_sum given law v =
  \sum_(z <- choices given law v) z.1 *: leaf_sum given law (child given v z.2).
Proof.
move=> uniq_S next; rewrite /leaf_sum (leaves_unfold _ uniq_S next) big_allpairs_dep.
by apply: eq_bigr => z _; rewrite scaler_sumr; apply: eq_bigr => x _; rewrite [RHS]scalerA.
Qed.

Lemma leaf_sum_at_leaf law v : remaining v = [::] -> leaf_sum given law v = sigma v.
Proof. by rewrite /leaf_sum /leaves => ->; rewrite big_seq1 scale1r. Qed.

(* Each iteration draws twice. *)
Lemma total_of_leaves law mass v :
  (forall S i, i \in S -> \sum_(x <- law S i) x.1 = mass) -> uniq (remaining v) ->
  \sum_(x <- leaves given law v) x.1 = mass ^+ (2 * size (remaining v)).
Proof.
move=> law_total; move size_S: (size _) => k; elim: k v size_S => [|k IH] v size_S uniq_S.
  by rewrite /leaves size_S big_seq1.
case next: (next_site v) => [i|]; last by move/no_next_site: next size_S => ->.
have i_in := next_site_remains next.
rewrite (leaves_unfold _ uniq_S next) big_allpairs_dep mulnS exprD.
rewrite -{1}(law_total _ _ i_in) -(total_of_choices _ next) mulr_suml; apply: eq_bigr => z _.
rewrite -(IH (child given v z.2)) ?mulr_sumr // (remaining_child _ next) ?filter_uniq //.
by apply: succn_inj; rewrite -size_without_uniq.
Qed.
End Runs.
