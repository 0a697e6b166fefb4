(* The Jordan-Wigner matrices: 2n Majoranas of size 2^n.

   A new mode doubles the size. Its Majoranas are X and Y on the new qubit, and the old ones are
   multiplied by Z there. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section2And3 Limits.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Blocks.
Variables (C : complex_numbers) (D : nat).
Notation operator := 'M[C]_D.+1.
Implicit Types a b c d : operator.

Definition blocks a b c d : 'M[C]_((D + D.+1).+1) := block_mx a b c d.

Lemma blocks_mul a b c d a' b' c' d' :
  blocks a b c d * blocks a' b' c' d' =
  blocks (a * a' + b * c') (a * b' + b * d') (c * a' + d * c') (c * b' + d * d').
Proof. exact: (@mulmx_block _ D.+1 D.+1 D.+1 D.+1 D.+1 D.+1). Qed.

Lemma blocks_opp a b c d : - blocks a b c d = blocks (- a) (- b) (- c) (- d).
Proof. exact: (@opp_block_mx _ D.+1 D.+1 D.+1 D.+1). Qed.

Lemma blocks_one : 1 = blocks 1 0 0 1.
Proof. exact: (@scalar_mx_block _ D.+1 D.+1). Qed.

Lemma dag_blocks a b c d : dag (blocks a b c d) = blocks (dag a) (dag c) (dag b) (dag d).
Proof.
have transpose n (X : 'M[C]_n.+1) : dag X = map_mx (fun z : C => z^*) X^T.
  by apply/matrixP => i j; rewrite !mxE.
by rewrite !transpose /blocks -map_block_mx -tr_block_mx.
Qed.

(* The Majorana relations, for the first [count] matrices of a sequence. *)
Definition anticommuting_roots D' (count : nat) (f : nat -> 'M[C]_D'.+1) :=
  [/\ forall k, dag (f k) = f k,
      forall k, f k * f k = 1
    & forall k l, (k < l < count)%N -> f k * f l = - (f l * f k)].

Definition add_mode (f : nat -> operator) (k : nat) :=
  match k with
  | 0%N => blocks 0 1 1 0
  | 1%N => blocks 0 (- ('i *: 1)) ('i *: 1) 0
  | k.+2 => blocks (f k) 0 0 (- f k)
  end.

Lemma add_mode_relations count f :
  anticommuting_roots count f -> anticommuting_roots count.+2 (add_mode f).
Proof.
case=> hermitian square anticommute; rewrite /add_mode.
have : let y : operator := 'i *: 1 in [/\ dag y = - y, y * y = -1 & forall X, y * X = X * y].
  split=> [||X]; first by rewrite dag_scale dag_one conjCi scaleNr.
    by rewrite -scalerAl mul1r scalerA -expr2 sqrCi scaleN1r.
  by rewrite -scalerAl -scalerAr mul1r mulr1.
move: ('i *: 1) => y [dag_y square_y central_y]; split.
- by case=> [|[|k]]; rewrite dag_blocks ?dag_opp ?dag_zero ?dag_one ?hermitian ?dag_y ?opprK.
- case=> [|[|k]]; rewrite blocks_mul blocks_one; congr blocks;
    by rewrite ?mul0r ?mulr0 ?add0r ?addr0 ?mul1r ?mulrN ?mulNr ?square_y ?opprK ?square.
case=> [|[|k]] [|[|l]] // ordered; rewrite !blocks_mul blocks_opp; congr blocks;
  rewrite ?mul0r ?mulr0 ?add0r ?addr0 ?mul1r ?mulr1 ?mulrN ?mulNr ?oppr0 ?opprK ?central_y //;
  exact: anticommute.
Qed.
End Blocks.

Section Construction.
Variable C : complex_numbers.

(* 2^n - 1 *)
Fixpoint last_basis_state (n : nat) : nat :=
  if n is m.+1 then last_basis_state m + (last_basis_state m).+1 else 0.

Lemma basis_size n : (last_basis_state n).+1 = (2 ^ n)%N.
Proof. by elim: n => //= n IH; rewrite -addSn IH expnS mul2n addnn. Qed.

Fixpoint jordan_wigner_matrix (n : nat) : nat -> 'M[C]_((last_basis_state n).+1) :=
  if n is m.+1 then add_mode (jordan_wigner_matrix m) else fun=> 1.

Lemma jordan_wigner_relations n : anticommuting_roots n.*2 (jordan_wigner_matrix n).
Proof.
elim: n => [|n]; last exact: add_mode_relations.
by split=> [k|k|k l]; rewrite /= ?dag_one ?mulr1 ?andbF.
Qed.

Definition jordan_wigner (n : nat) : majoranas C n (last_basis_state n).
Proof.
apply: (@Majoranas _ _ _ (fun k : 'I_n.*2 => jordan_wigner_matrix n k));
  have [hermitian square anticommute] := jordan_wigner_relations n => // k l.
rewrite neq_ltn => /orP[] ordered; first by rewrite anticommute // ordered /=.
by rewrite (anticommute l k) ?opprK // ordered /=.
Defined.

Theorem systems_exist : systems_exist_statement C.
Proof.
by move=> n; exists (last_basis_state n); split; [apply: basis_size | split; apply: jordan_wigner].
Qed.
End Construction.
