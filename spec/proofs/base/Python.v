(** The meaning of the constructs that spec/translator knows. This file is trusted.

    An [int] or a [Fraction] is a [rational], a sequence is a list, and a mapping is the list of
    its items. A tuple of fixed length is a product, and is ordered part by part. A dataclass is a
    record, and compares by its fields. *)
From Coq Require Ascii String.
From Tempsec Require Import Arithmetic.
Export Order.DefaultProdLexiOrder.
Export Coq.Strings.String.StringSyntax.
Bind Scope string_scope with String.string.
Delimit Scope string_scope with string.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** A [str] is its UTF-8 bytes, whose order is that of its code points. *)
Notation text := (seqlexi_with ring_display nat).
Definition text_of (s : String.string) : text :=
  map Ascii.nat_of_ascii (String.list_ascii_of_string s).

(** A long integer, from its digits; and the parts of a number in lowest terms. *)
Definition decimal (digits : seq rational) := foldl (fun high digit => 10 * high + digit) 0 digits.
Definition numerator x := fraction (QArith_base.Qnum (Operations.to_Q x)) BinNums.xH.
Definition denominator x :=
  fraction (BinNums.Zpos (QArith_base.Qden (Operations.to_Q x))) BinNums.xH.

(** A [for] statement. The body gets the variables that the loop changes, and calls its last
    argument unless it returns. [after] is the code behind the loop. *)
Fixpoint for_each A State Result (items : seq A) (state : State)
    (body : A -> State -> (State -> Result) -> Result) (after : State -> Result) : Result :=
  if items is item :: rest then body item state (fun state => for_each rest state body after)
  else after state.

(** [all], [sum] and [tuple], of a generator expression. *)
Definition for_all A (items : seq A) (test : A -> bool) := all test items.
Definition sum_over A (items : seq A) (term : A -> rational) := foldr +%R 0 (map term items).
Definition collect A B (items : seq A) (pieces : A -> seq B) := flatten (map pieces items).

(** [enumerate] *)
Fixpoint numbered_from A (start : rational) (items : seq A) :=
  if items is item :: rest then (start, item) :: numbered_from (start + 1) rest else [::].
Definition numbered A := @numbered_from A 0.

(** [sorted] with [cmp_to_key]. Both sorts are stable, so they agree on any consistent order. *)
Definition sorted_by A (compare : A -> A -> rational) := sort (fun a b => ~~ (compare b a < 0)).

(** [len], and [tuple(accumulate(items, initial=start))] *)
Definition length_of A (items : seq A) : rational := (size items)%:R.
Definition running_sums (start : rational) items := start :: scanl +%R start items.

Section Order.
Variables (display : unit) (Key : orderType display).

(** [<] on tuples, and [sorted] with a key *)
Definition tuple_lt (a b : Key) := (a < b)%O.
Definition sorted_on A (key : A -> Key) := sort (fun a b => ~~ tuple_lt (key b) (key a)).

(** [bisect_left], step for step, so that it is right for an unsorted list too. *)
Fixpoint bisect_between (steps low high : nat) (keys : seq Key) key :=
  if steps is steps.+1 then
    let middle := (low + high)./2 in
    if (high <= low)%N then low
    else if tuple_lt (nth key keys middle) key then bisect_between steps middle.+1 high keys key
    else bisect_between steps low middle keys key
  else low.
Definition bisect_left keys key : rational :=
  (bisect_between (size keys) 0 (size keys) keys key)%:R.
End Order.

Section Mappings.
Variable Key : eqType.
Implicit Type mapping : seq (Key * rational).

(** [key in mapping] and [mapping[key]] *)
Definition has_key mapping key := key \in map fst mapping.
Definition lookup mapping key := nth 0 (map snd mapping) (index key (map fst mapping)).

(** A dictionary made from pairs. A repeated key keeps its first place and its last value. *)
Definition dict (pairs : seq (Key * rational)) :=
  [seq (key, lookup (rev pairs) key) | key <- rev (undup (rev (map fst pairs)))].

(** [table.get(key, default)] and [{**table, key: value}] *)
Definition lookup_or A (table : seq (Key * A)) key default :=
  nth default (map snd table) (index key (map fst table)).
Definition updated A (table : seq (Key * A)) key value :=
  set_nth (key, value) table (index key (map fst table)) (key, value).
End Mappings.

(** [items[place]]. A negative place counts from the end. *)
Definition element A (nothing : A) items place :=
  lookup_or (numbered items) (if place < 0 then place + length_of items else place) nothing.
