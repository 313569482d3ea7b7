(** Algorithms 1 and 3 both take items from the best down while room is left: one counts them, the
    other adds their durations. So an item is taken if the better ones weigh less than the room. *)
From Tempsec Require Import Model Ranking.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Fixpoint fill (weight : Contract -> rational) (room : rational) items :=
  if items is c :: rest then if 0 < room then c :: fill weight (room - weight c) rest else [::]
  else [::].

Lemma leadingE items count : leading items count = fill (fun=> 1) count items.
Proof.
rewrite /leading /numbered /collect -[in RHS](subr0 count).
elim: items (0 : rational) => //= c rest IH start; rewrite IH subr_gt0 opprD addrA.
by case: ltP => //= full; case: rest {IH} => //= *; rewrite ifF //; lra.
Qed.

Lemma greedy_round_upE items budget :
  greedy_round_up items budget = fill Contract.duration budget (best_first items is_denser).
Proof.
rewrite /greedy_round_up -[RHS]cat0s -[in RHS](subr0 budget).
elim: best_first {1 3}[::] (0 : rational) => [|c rest IH] taken length /=; first by rewrite cats0.
by rewrite subr_gt0; case: leP => _; rewrite ?cats0 // IH -catA opprD addrA.
Qed.

Lemma mem_fill better weight room items c :
  is_ranking better -> rankable items -> (forall a, has_duration a -> 0 <= weight a) ->
  (c \in fill weight room (best_first items better)) =
  (c \in items) && (\sum_(other <- items | better other c) weight other < room).
Proof.
move=> ranking ok weight_ge0; have same := perm_best_first items better.
rewrite -(perm_mem same) -(perm_big _ same) /=.
have : all has_duration (best_first items better) by rewrite (perm_all _ same); case/andP: ok.
elim: best_first room (best_first_is_sorted ranking ok) => //= a rest IH room.
move=> /andP[/allP leads /IH{}IH] /andP[/weight_ge0 a_ge0 durations]; rewrite big_cons inE.
have [-> | differs] /= := eqVneq c a.
  rewrite ranking_irreflexive // big_hasC; first by case: ifP; rewrite ?mem_head.
  by apply/hasPn => b /leads; apply: ranking_asymmetric.
have : 0 <= \sum_(other <- rest | better other c) weight other.
  by rewrite big_seq_cond sumr_ge0 // => b /andP[/(allP durations)/weight_ge0].
case: (ltP 0 room) => room0; rewrite ?inE ?(negPf differs) ?IH //=;
  case: (boolP (c \in rest)) => //= /leads -> /= ?; first by rewrite ltr_subr_addl.
by rewrite in_nil; apply/esym; lra.
Qed.
