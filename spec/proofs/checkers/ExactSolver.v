(** The one optimum is defined by the set of items seen, as tie order reads neither times nor coins.
    So every solver whose certificates pass gives the same answer, in whatever order it is asked. *)
From Tempsec Require Import CheckerModel PackingModel Constructs Programs.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section ExactSolver.
Variables (n : nat) (item : 'I_n -> Contract) (setting : Setting) (resources : seq text).
Hypothesis gamma_gt0 : 0 < Setting.gamma setting.
Hypothesis items : valid item (packing_item (Setting.gamma setting)).
Hypothesis distinct : uniq resources.
Hypothesis known : forall j, {subset map fst (Contract.demand (item j)) <= resources}.
Implicit Types (seen : {set 'I_n}) (x y : 'I_n -> rational).

Let key j := (Contract.tiebreak (item j), Contract.id (item j)).
Let ordered seen := sorted_on key (enum seen).
Let solves seen sizes y := within item sizes y /\ forall j, j \notin seen -> y j = 0.
Let goal seen y : seqlexi rational := worth item y :: map y (ordered seen).
Let is_best seen sizes x :=
  solves seen sizes x /\ forall y, solves seen sizes y -> (goal seen y <= goal seen x)%O.

Let mem_ordered seen : ordered seen =i seen.
Proof. by move=> j; rewrite mem_sort mem_enum. Qed.

Section Arrivals.
Variables (T : rational -> rational) (N M : nat).
Variables (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}).
Notation came := (arrived_under item T ticks).
Let offers seen := [seq [:: came j] | j <- ordered seen].

Let timelessE j : timeless (came j) = timeless (item j).
Proof. by rewrite /arrived_under; case: (item j). Qed.

Let idE j : Contract.id (came j) = Contract.id (item j).
Proof. by case: (timelessE j). Qed.

Lemma offersE listed : uniq listed ->
  offers_in_tie_order (map (request_under item T ticks coins) listed) = offers [set j in listed].
Proof.
move=> once; rewrite /offers_in_tie_order (collect_map _ (fun=> erefl)) /offers /ordered /sorted_on.
pose sooner i j := ~~ precedes (key j) (key i); rewrite -(map_sort (leT' := sooner)); last first.
  by move=> i j; rewrite /sooner /tie_order /key /=;
    case: (timelessE i) (timelessE j) => -> _ _ -> _ _ [-> _ _ ->].
rewrite -map_comp; congr (map _ _); apply/perm_sortP => [i j | j i k | i j |];
  rewrite /sooner /precedes -?leNgt.
- exact: le_total.
- exact: le_trans.
- by move=> /le_anti [_ /items.1].
by apply: uniq_perm; rewrite ?enum_uniq // => j; rewrite mem_enum inE.
Qed.

Let contractsE seen : flatten (offers seen) = map came (ordered seen).
Proof. exact: flatten_map1. Qed.

Lemma lp_is_valid seen sizes : map fst sizes = resources -> is_valid_lp setting (offers seen) sizes.
Proof.
rewrite /is_valid_lp contractsE gamma_gt0 => ->; rewrite distinct all_map map_inj_uniq; last first.
  by move=> i j /(congr1 Contract.id); rewrite !idE; apply: items.1.
rewrite sort_uniq enum_uniq; apply/allP => j _ /=.
by case: (timelessE j) => _ _ _ _ -> _; apply/allP/known.
Qed.

Section Shares.
Variables (seen : {set 'I_n}) (share : Contract -> rational) (y : 'I_n -> rational).
Hypothesis yE : forall j, y j = if j \in seen then share (came j) else 0.

Let sumE (f : Contract -> rational) : (forall j, f (came j) = f (item j)) ->
  \sum_(c <- flatten (offers seen)) share c * f c = \sum_j y j * f (item j).
Proof.
move=> fE; rewrite contractsE big_map (perm_big _ (permEl (perm_sort _ _))) big_enum big_mkcond.
by apply: eq_bigr => j _; rewrite yE fE; case: ifP; rewrite ?mul0r.
Qed.

Lemma goalE : objective (offers seen) share = goal seen y.
Proof.
congr (_ :: _); first by apply: sumE => j; case: (timelessE j).
by rewrite contractsE -map_comp; apply/eq_in_map => j; rewrite mem_ordered yE => ->.
Qed.

Lemma solvesE sizes : solves_lp setting (offers seen) sizes share <-> solves seen sizes y.
Proof.
have loadE resource : \sum_(c <- flatten (offers seen)) share c * lp_entry setting resource c =
    \sum_j y j * use resource (item j).
  rewrite sumE => [|j]; last by rewrite /lp_entry /use; case: (timelessE j) => _ _ -> _ -> _.
  apply: eq_bigr => j _; rewrite /lp_entry; case/and3P: (items.2 j) => _ /eqP-> _.
  by rewrite mulfV ?lt0r_neq0 // if_same mulr1.
split=> [[ge0 once fits] | [[shares fits] _]].
  split=> [|j /negPf unseen]; last by rewrite yE unseen.
  split=> [j | resource size /fits]; last by rewrite loadE.
  rewrite yE -mem_ordered; case: ifP => // listed; rewrite ge0 ?contractsE ?map_f //.
  by have := once _ (map_f _ listed); rewrite big_seq1.
split=> [c | _ /mapP[j + ->] | resource size /fits]; rewrite ?loadE // ?contractsE ?big_seq1.
  by case/mapP=> j + ->; rewrite mem_ordered => listed; case/andP: (shares j); rewrite yE listed.
by rewrite mem_ordered => listed; case/andP: (shares j); rewrite yE listed.
Qed.
End Shares.

Lemma passing_answer_is_best listed sizes certificate :
  let offers := offers_in_tie_order (map (request_under item T ticks coins) listed) in
  uniq listed -> map fst sizes = resources -> passes setting offers sizes certificate ->
  is_best [set j in listed] sizes
    (fun j => if j \in [set j in listed] then lookup (answer_of offers certificate) (came j) else
      0).
Proof.
move=> /= /offersE-> /(lp_is_valid [set j in listed]) valid.
move=> /(passing_certificate_gives_the_optimum valid)[feasible greatest].
split=> [|y y_solves]; first exact/(solvesE (fun=> erefl)).
pose share c := if [pick j | Contract.id (item j) == Contract.id c] is Some j then y j else 0.
have yE j : y j = if j \in [set j in listed] then share (came j) else 0.
  case: ifPn => [_ | /y_solves.2 //]; rewrite /share idE.
  by case: pickP => [i /eqP /items.1 -> | /(_ j)]; rewrite ?eqxx.
by rewrite -(goalE yE) -(goalE (fun=> erefl)); apply/greatest/(solvesE yE).
Qed.
End Arrivals.

Lemma checked_solver_is_exact propose : always_passes item setting resources propose ->
  exact_solver item resources (checked_solver propose).
Proof.
move=> passed; pose zero : {ffun 'I_n -> 'I_1} := [ffun=> ord0].
pose answer sizes seen j := if j \in seen then lookup (checked_solver propose
  (map (request_under item id zero zero) (enum seen)) sizes) (arrived_under item id zero j) else 0.
exists answer => sizes named positive.
have answer_is_best seen : is_best seen sizes (answer sizes seen).
  have := passing_answer_is_best (enum_uniq seen) named
    (passed id _ _ zero zero _ _ (enum_uniq seen) named positive).
  by rewrite set_enum.
split=> [seen | T N M ticks coins listed j once j_listed].
  by have [? best] := answer_is_best seen; split=> // y /best /andP[].
have [ours_solves ours_best] := answer_is_best [set j in listed].
have [theirs_solves theirs_best] :=
  passing_answer_is_best once named (passed T _ _ ticks coins _ _ once named positive).
have /le_anti[_ /eq_in_map /(_ j)] :=
  introT andP (conj (ours_best _ theirs_solves) (theirs_best _ ours_solves)).
by rewrite mem_ordered inE j_listed; apply.
Qed.
End ExactSolver.
