(* Steps (e), (f) and (g) of Algorithm 4.1, for any alpha.

   Step (e) takes the Hermitian part of I + alpha Gamma. Step (f) leaves at most one site of Gamma
   outside S, and keeps (I + alpha Gamma) sigma on average over its sign. Step (g) keeps that
   product exactly. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Limits Strings Runs.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Pinning.
Variables (C : complex_numbers) (sys : system C).
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation operator := 'M[C]_((last_row sys).+1).
Notation node := (node C (modes sys).*2).
Implicit Types (S w : seq site) (m : seq (site * site)) (s : string) (G : option string).
Implicit Types (v : node) (a : C).

Definition unpaired m w := all (fun k => k \notin paired m) w.

(* G is even, misses the pairs m, and has at most b sites outside S. *)
Definition fits S m (b : nat) G :=
  if G is Some s then [/\ even_string s, unpaired m (supp s) & (count_outside S (supp s) <= b)%N]
  else True.

Definition hermitian_opt G := dag (matrix_opt G) = matrix_opt G.

(* What Lemma 4.3 and its corollaries say of the supports. It holds from step (f) on. *)
Record consistent v : Prop := Consistent {
  pairs_match : matching (pairs v);
  remaining_unpaired : unpaired (pairs v) (remaining v);
  Gamma_fits : fits (remaining v) (pairs v) 1 (Gamma v);
  Gamma_hermitian : hermitian_opt (Gamma v) }.

Lemma fits_multiply S m b b' G G' :
  fits S m b G -> fits S m b' G' -> fits S m (b + b') (multiply_opt G G').
Proof.
case: G G' => [s|] [t|] // [even_s free_s out_s] [even_t free_t out_t].
split; [exact: even_multiply | exact: all_multiply |].
exact: leq_trans (count_multiply_le _ _ _) (leq_add out_s out_t).
Qed.

Lemma fits_more S m b b' G : (b <= b')%N -> fits S m b G -> fits S m b' G.
Proof. by case: G => [s|] // le_b [? ? /leq_trans/(_ le_b)]. Qed.

Lemma fits_without S m b G i : fits S m b G -> fits (without i S) m b.+1 G.
Proof.
case: G => [s|] // [even_s free_s out_s]; split=> //.
apply: (@leq_trans (count (predU (pred1 i) (fun k => k \notin S)) (supp s))).
  by apply: sub_count => k; rewrite /= mem_without negb_and negbK.
apply: leq_trans (leq_addr (count (predI (pred1 i) (fun k => k \notin S)) (supp s)) _) _.
by rewrite count_predUI count_uniq_mem ?even_string_uniq // -add1n leq_add ?leq_b1.
Qed.

Lemma unpaired_without m S i : unpaired m S -> unpaired m (without i S).
Proof. by move/allP=> free; apply/allP=> k; rewrite mem_without => /andP[_ /free]. Qed.

Lemma hermitian_none : hermitian_opt None.
Proof. exact: dag_zero. Qed.

(* ---- Step (e) ---- *)

Definition real_part (X : operator) : operator := 2%:R^-1 *: (X + dag X).

Lemma half_of_twice (V : lmodType C) (X : V) : 2%:R^-1 *: (X + X) = X.
Proof. by rewrite -mulr2n -scaler_nat scalerA mulVf ?pnatr_eq0 // scale1r. Qed.

Lemma real_part_hermitian X : dag X = X -> real_part X = X.
Proof. by rewrite /real_part => ->; apply: half_of_twice. Qed.

Lemma real_part_sum (I : eqType) (r : seq I) (c : I -> C) (f : I -> operator) :
  (forall i, i \in r -> 0 <= c i) ->
  real_part (\sum_(i <- r) c i *: f i) = \sum_(i <- r) c i *: real_part (f i).
Proof.
move=> c_ge0; rewrite /real_part dag_sum -big_split scaler_sumr.
apply: eq_big_seq => i /c_ge0 ci_ge0.
by rewrite dag_scale geC0_conj //= -scalerDr [LHS]scalerA [RHS]scalerA mulrC.
Qed.

Section HermitianPart.
Variables (N beta : C) (S : seq site) (m : seq (site * site)) (b : nat).
Notation given := (run_with sys N beta).

Lemma hermitian_part_cases (x : option string * C) :
  hermitian_part given x = (None, 0) \/ (hermitian_part given x = x /\ x.1 != None).
Proof. by rewrite /hermitian_part; case: x.1 => [s|]; [case: antihermitian|]; auto. Qed.

Lemma hermitian_part_fits x : fits S m b x.1 -> fits S m b (hermitian_part given x).1.
Proof. by case: (hermitian_part_cases x) => [|[]] ->. Qed.

Lemma hermitian_part_hermitian x : fits S m b x.1 -> hermitian_opt (hermitian_part given x).1.
Proof.
case: x => [[s|] a]; rewrite /hermitian_part /=; last by move=> _; apply: hermitian_none.
case=> /even_string_uniq uniq_s _ _; case: ifPn => [_|]; first exact: hermitian_none.
exact: matrix_hermitian.
Qed.

Lemma hermitian_part_matrix x : fits S m b x.1 -> x.2 \is Num.real ->
  1 + (hermitian_part given x).2 *: matrix_opt (hermitian_part given x).1 =
  real_part (1 + x.2 *: matrix_opt x.1).
Proof.
case: x => [[s|] a]; rewrite /hermitian_part /=; last first.
  by rewrite !scaler0 addr0 real_part_hermitian ?dag_one.
case=> /even_string_uniq/dag_matrix dag_s _ _ /conj_Creal real_a.
rewrite /real_part dag_add dag_one dag_scale real_a dag_s; case: antihermitian => /=.
  by rewrite scaleN1r scalerN addrACA subrr scaler0 !addr0 half_of_twice.
by rewrite scale1r half_of_twice.
Qed.
End HermitianPart.

(* ---- Step (f) ---- *)

(* The node after step (f), from Gamma and alpha after step (e). *)
Definition pinned_node S m (weight : C) (sign : bool) (x : option string * C) : node :=
  Node S ((pin S sign x.1).1 ++ m) weight (pin S sign x.1).2 x.2.

(* The sites of s outside S are k and l. *)
Definition outside_pair S s (k l : site) :=
  k != l /\ forall j, (j \notin S) && (j \in supp s) = (j == k) || (j == l).

Section Pair.
Variables (S : seq site) (s : string) (k l : site).
Hypotheses (even_s : even_string s) (pair_kl : outside_pair S s k l).
Notation P := (matrix_of (pair_string k l)).
Notation rest := (multiply (pair_string k l) s).

Lemma outside_pair_sym : outside_pair S s l k.
Proof. by case: pair_kl => ? sites; split=> [|j]; [rewrite eq_sym | rewrite orbC]. Qed.

Lemma outside_pair_sites : [/\ k \notin S, k \in supp s, l \notin S & l \in supp s].
Proof.
case: pair_kl => _ sites; move: (sites k) (sites l).
by rewrite !eqxx orbT => /andP[? ?] /andP[? ?].
Qed.

Lemma pair_commutes : P * matrix_of s = matrix_of s * P.
Proof.
have [_ k_in _ l_in] := outside_pair_sites.
by rewrite (matrix_swap _ even_s) /= k_in l_in -signr_odd scale1r.
Qed.

Lemma pair_string_swap : matrix_of (pair_string l k) = - P.
Proof.
by case: pair_kl => neq _; rewrite !matrix_pair_string (gamma_anticommute _ neq) scalerN opprK.
Qed.

Lemma rest_hermitian : hermitian_opt (Some s) -> hermitian_opt (Some rest).
Proof.
case: pair_kl => neq _; rewrite /hermitian_opt /matrix_opt matrix_multiply dag_mul => ->.
by rewrite matrix_hermitian ?pair_commutes //= inE neq.
Qed.

Lemma rest_even : even_string rest.
Proof. exact: even_multiply_unsorted. Qed.

Lemma rest_sites j : j \in supp rest -> (j \in supp s) && (j \in S).
Proof.
have [_ k_in _ l_in] := outside_pair_sites; case: pair_kl => neq /(_ j) sites j_in.
have := odd_count_multiply (pred1 j) (pair_string k l) s.
rewrite (count_uniq_mem _ (even_string_uniq rest_even)) j_in.
rewrite (count_uniq_mem _ (even_string_uniq even_s)) /= !(eq_sym _ j).
case: (j =P k) sites => [->|_]; first by rewrite k_in (negPf neq).
by case: (j =P l) => [->|_]; [rewrite l_in | case: (j \in supp s); case: (j \in S)].
Qed.

Lemma pair_consistent m weight a :
  matching m -> unpaired m S -> unpaired m (supp s) -> hermitian_opt (Some s) ->
  consistent (Node S ((k, l) :: m) weight (Some rest) a).
Proof.
move=> match_m /allP free_S /allP free_s /rest_hermitian hermitian_rest.
have [_ k_in _ l_in] := outside_pair_sites; case: pair_kl => neq sites.
have still_free j : j \in S -> j \notin paired ((k, l) :: m).
  by move=> j_in; rewrite /paired /= !inE orbA -sites j_in; apply: free_S.
split=> //; first by rewrite /matching /= !inE negb_or neq !free_s.
  exact/allP.
split; first exact: rest_even.
  by apply/allP=> j /rest_sites/andP[_ /still_free].
by apply: leqW; rewrite leqNgt -has_count; apply/hasPn=> j /rest_sites/andP[_ ->].
Qed.

(* (I + alpha P Gamma)(I + P) = (I + alpha Gamma) + (P + alpha P Gamma) *)
Lemma pair_running m weight a :
  running (Node S ((k, l) :: m) weight (Some rest) a) =
  (1 + a *: matrix_of s + (P + a *: (P * matrix_of s))) * (weight *: pair_product m).
Proof.
rewrite /running /sigma pair_product_cons [matrix_opt _]matrix_multiply /=.
have square : P * P = 1 by case: pair_kl => distinct _; apply: pair_string_square.
move: (P) (matrix_of s) (pair_product m) square pair_commutes => Q X W square commutes.
rewrite (scalerAr weight) mulrA; congr (_ * _).
rewrite mulrDr mulr1 mulrDl mul1r -scalerAl {2}commutes -mulrA square mulr1.
by move: (a *: X) (a *: _) => U V; rewrite (addrC Q U) (addrC Q V) addrACA.
Qed.
End Pair.

Lemma pin_cases S m G : fits S m 2 G ->
  (fits S m 1 G /\ forall sign, pin S sign G = ([::], G)) \/
  exists s k l, [/\ G = Some s, outside_pair S s k l,
    pin S false G = ([:: (k, l)], Some (multiply (pair_string k l) s))
  & pin S true G = ([:: (l, k)], Some (multiply (pair_string l k) s))].
Proof.
case: G => [s [even_s free_s]|]; last by left.
rewrite /pin /fits /count_outside -size_filter [supp_opt _]/=.
case outside: (filter _ _) => [|k [|l [|? ?]]] // _; [by left | by left | right].
exists s, k, l; split=> //; split=> [|j].
  have := filter_uniq (fun j => j \notin S) (even_string_uniq even_s).
  by rewrite outside /= inE andbT.
by rewrite -(mem_filter (fun j => j \notin S)) outside !inE.
Qed.

Lemma pinned_consistent S m weight sign x :
  matching m -> unpaired m S -> fits S m 2 x.1 -> hermitian_opt x.1 ->
  consistent (pinned_node S m weight sign x).
Proof.
move=> match_m free_S fits_x; rewrite /pinned_node.
case: (pin_cases fits_x) => [[? ->] //|[s [k [l [is_s pair_kl if_false if_true]]]]].
move: fits_x; rewrite {1 2}is_s => -[even_s free_s _] hermitian_s.
case: sign; rewrite ?if_false ?if_true; apply: pair_consistent => //.
exact: outside_pair_sym.
Qed.

Lemma pinned_mean S m weight x : fits S m 2 x.1 ->
  2%:R^-1 *: (running (pinned_node S m weight false x) + running (pinned_node S m weight true x)) =
  (1 + x.2 *: matrix_opt x.1) * (weight *: pair_product m).
Proof.
move=> fits_x; rewrite /pinned_node.
case: (pin_cases fits_x) => [[_ same]|[s [k [l [is_s pair_kl -> ->]]]]].
  by rewrite !same half_of_twice.
move: fits_x; rewrite is_s => -[even_s _ _].
rewrite (pair_running even_s pair_kl) (pair_running even_s (outside_pair_sym pair_kl)).
rewrite (pair_string_swap pair_kl) [matrix_opt _]/=.
move: (matrix_of (pair_string k l)) (matrix_of s) (weight *: _) => P X W.
by rewrite -mulrDl mulNr scalerN -opprD addrACA subrr addr0 mulrDl half_of_twice.
Qed.

Lemma count_in_pin S sign G :
  (count_in S (supp_opt (pin S sign G).2) <= count_in S (supp_opt G))%N.
Proof.
case: G => [s|] //; rewrite /pin; have := filter_all (fun k => k \notin S) (supp_opt (Some s)).
case: (filter _ _) => [|k [|l others]] // /and3P[/negPf k_out /negPf l_out _].
by apply: leq_trans (count_multiply_le _ _ _) _; case: sign; rewrite /= k_out l_out.
Qed.

(* ---- Step (g) ---- *)

Section Absorb.
Variables N beta : C.
Notation given := (run_with sys N beta).

Lemma scalar_string (p : nat) : hermitian_opt (Some (p, [::])) ->
  matrix_of ((p, [::]) : string) = (-1) ^+ odd p./2 *: 1.
Proof.
rewrite /hermitian_opt /matrix_opt dag_matrix // /antihermitian matrix_ofE monomial_nil /= addn0.
case: (boolP (odd p)) => [_ /matrixP/(_ ord0 ord0)/eqP|/negPf odd_p _].
  by rewrite !mxE /= !mulr1 mulN1r eqNr expf_eq0 (negPf (neq0Ci _)) andbF.
by rewrite -{1}(odd_double_half p) odd_p add0n -mul2n exprM sqrCi signr_odd.
Qed.

Lemma running_absorb v : hermitian_opt (Gamma v) -> running (absorb given v) = running v.
Proof.
rewrite /absorb; case is_G: (Gamma v) => [[p [|k w]]|] // /scalar_string scalar.
rewrite /running /sigma is_G /= scalar scaler0 addr0 mul1r -scalerA.
move: (weight v *: _) => W; rewrite mulrDl -!scalerAl mul1r.
by case: odd; rewrite scalerDl ?scaleN1r ?scalerN ?scaleNr ?scale1r.
Qed.

Lemma absorb_consistent v : consistent v -> consistent (absorb given v).
Proof.
rewrite /absorb; case: (Gamma v) => [[p [|k w]]|] // [? ? _ _].
by split=> //; apply: hermitian_none.
Qed.

Lemma absorb_no_scalar v :
  supp_opt (Gamma (absorb given v)) = [::] -> Gamma (absorb given v) = None.
Proof. by rewrite /absorb; case is_G: (Gamma v) => [[p [|k w]]|] //; rewrite is_G. Qed.

Lemma absorb_cases v : absorb given v = v \/
  exists sign : bool, absorb given v =
    Node (remaining v) (pairs v) ((1 + (-1) ^+ sign * alpha v) * weight v) None 0.
Proof.
rewrite /absorb; case: (Gamma v) => [[p [|k w]]|]; [right | by left..].
by exists (odd p./2); case: odd; rewrite /= ?mulN1r ?mul1r.
Qed.
End Absorb.
End Pinning.
