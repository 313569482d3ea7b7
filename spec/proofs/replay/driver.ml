(* Reads instances as spec/prove/replay.py writes them, and prints a line for each: for every
   contract, whether it was tentative and whether it was accepted when it arrived. *)
module Code = Reference

let word () = Scanf.scanf " %s" Fun.id
let count () = int_of_string (word ())
let list element () = Stdlib.List.init (count ()) (fun _ -> element ())
let pair left right () = let first = left () in (first, right ())
let integer () = Big_int_Z.big_int_of_string (word ())
let number () = let top, bottom = pair integer integer () in Code.fraction top bottom
let text () = Obj.magic (list integer ())
let amounts = list (pair text number)

let setting () =
  let gamma = number () in
  let capacities, budgets = pair amounts amounts () in
  let half_open = count () = 1 in
  let shares = list (pair number number) () in
  { Code.Setting.gamma; capacities; budgets; half_open; elapsed = Fun.flip List.assoc shares }

let contract () =
  let id, value = pair text number () in
  let arrival, duration = pair number number () in
  let tiebreak, demand = pair number amounts () in
  let option = List.nth_opt (list number ()) 0 in
  { Code.Contract.id; value; arrival; duration; tiebreak; demand; option }

let request () =
  let id, arrival = pair text number () in
  let tiebreak, coin = pair number number () in
  { Code.Request.id; arrival; tiebreak; coin; contracts = list contract () }

(* The solver has the recorded answer only if it is asked about the recorded items and limits. *)
let packing setting =
  let epsilon, arrivals = pair number (list request) () in
  let answers = list (pair amounts (list number)) () in
  let solve seen limits =
    let place = List.length seen - 1 in
    let recorded, shares = List.nth answers place in
    if limits = recorded && seen = List.filteri (fun i _ -> i <= place) arrivals
    then List.combine (List.nth seen place).contracts shares
    else []
  in
  ( List.map (fun (item : Code.Request.t) -> item.contracts) arrivals,
    Code.scale_packing arrivals setting epsilon solve )

let slots run =
  let arrivals = list contract () in
  (List.map (fun item -> [ item ]) arrivals, run arrivals)

let replay () =
  let offers, states =
    match pair word setting () with
    | "identical", setting -> slots (fun items -> Code.scale_identical items setting)
    | "lengths", setting ->
        let alpha = number () in
        slots (fun items -> Code.scale_lengths items setting alpha)
    | _, setting -> packing setting
  in
  let show (state : Code.State.t) contract =
    let among contracts = Bool.to_int (List.mem contract contracts) in
    Printf.printf "%d%d " (among state.tentative) (among state.schedule)
  in
  List.iter2 (fun offer state -> List.iter (show state) offer) offers states;
  print_newline ()

let () = ignore (list replay ())
