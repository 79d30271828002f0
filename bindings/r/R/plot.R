# Drawing patterns. igraph helps to lay them out, and base graphics draws them.

plot.gaston_patterns <- function(x, n = 12, ...) {
  need_igraph()
  shown <- utils::head(x, a_count(n))
  if (nrow(shown) == 0) fail("there are no patterns to draw")
  graphs <- graph_parts(free_on_exit(load_codes(codes_of(shown), list())))
  columns <- ceiling(sqrt(nrow(shown)))
  panels <- c(ceiling(nrow(shown) / columns), columns)
  old <- graphics::par(mfrow = panels, mar = c(0.5, 0.5, 2, 0.5), oma = c(1.5, 0, 0, 0))
  on.exit(graphics::par(old), add = TRUE)
  draw <- if (isTRUE(attr(x, "run")$molecules)) draw_fragment else draw_graph
  for (row in seq_along(graphs)) {
    draw(graphs[[row]], start_panel(graphs[[row]]))
    supports <- paste(c(shown$support[row], shown$complement_support[row]), collapse = " against ")
    graphics::title(paste0(row.names(shown)[row], ": support ", supports), font.main = 1, cex.main = 1)
  }
  if (nrow(x) > nrow(shown)) {
    note <- paste("The first", nrow(shown), "of", counted(nrow(x), "pattern"))
    graphics::mtext(note, side = 1, outer = TRUE, cex = 0.8)
  }
  invisible(x)
}

# The places of the vertices as complex numbers, on a scale where edges are about 1 long. Kamada and Kawai's layout
# makes chains straight, which hides the carbons in them. So it only starts a stress minimisation towards the
# distances in a zigzag with angles of 120 degrees.
lay_out <- function(parts) {
  graph <- as_igraph(parts)
  steps <- igraph::distances(graph)
  if (nrow(steps) == 1) return(0i)
  start <- igraph::layout_with_kk(graph)
  at <- complex(real = start[, 1], imaginary = start[, 2])
  at <- at / mean(Mod(outer(at, at, "-"))[steps == 1])
  neighbour <- max.col(steps == 1, "first")
  at <- at + 0.2i * (-1)^steps[1, ] * (at - at[neighbour]) * ifelse(neighbour < seq_along(at), 1, -1)
  wanted <- sqrt(0.75 * steps^2 + 0.25 * steps %% 2)
  weights <- ifelse(steps == 0, 0, steps^-5)
  for (round in 1:300) {
    apart <- outer(at, at, "-")
    at <- at + 0.7 * rowSums(weights * apart * (wanted / pmax(Mod(apart), 1e-9) - 1)) / rowSums(weights)
  }
  at <- at - mean(at)
  # The long axis lies flat.
  at * exp(-0.5i * Arg(sum(at^2)))
}

# Opens a panel, and returns the places of the vertices and of the two ends of each edge.
start_panel <- function(parts) {
  at <- lay_out(parts)
  ends <- matrix(parts$ends, nrow = 2)
  span <- function(values) range(values, -1.2, 1.2) + c(-0.4, 0.4)
  graphics::plot.new()
  graphics::plot.window(span(Re(at)), span(Im(at)), asp = 1)
  list(at = at, from = at[ends[1, ]], to = at[ends[2, ]])
}

draw_lines <- function(from, to, ...) graphics::segments(Re(from), Im(from), Re(to), Im(to), ...)

draw_labels <- function(at, labels, rim, ...) {
  if (length(at) == 0) return()
  graphics::points(Re(at), Im(at), pch = 21, cex = 2.8, bg = "white", col = rim)
  graphics::text(Re(at), Im(at), labels, ...)
}

draw_graph <- function(parts, places) {
  draw_lines(places$from, places$to)
  draw_labels((places$from + places$to) / 2, parts$edge_labels, rim = NA, col = "grey40", cex = 0.8)
  draw_labels(places$at, parts$vertex_labels, rim = "black")
}

# A skeletal formula. A vertex label is the atomic number plus 1000 for each charge, negated for a negative charge.
draw_fragment <- function(parts, places) {
  order <- parts$edge_labels
  beside <- function(bonds, side, ...) {
    along <- (places$to - places$from)[bonds]
    shift <- side * 0.15i * along / Mod(along)
    draw_lines(places$from[bonds] + shift + along / 8, places$to[bonds] + shift - along / 8, ...)
  }
  draw_lines(places$from, places$to)
  inward <- inner_sides(parts, places)
  beside(order %in% 2:3, inward[order %in% 2:3])
  beside(order == 3, -inward[order == 3])
  beside(order == 4, inward[order == 4], lty = "22")

  element <- abs(parts$vertex_labels) %% 1000
  charge <- abs(parts$vertex_labels) %/% 1000
  signs <- ifelse(charge == 0, "", paste0(ifelse(charge > 1, charge, ""), ifelse(parts$vertex_labels < 0, "-", "+")))
  symbol <- element_symbols[element + 1]
  colour <- c(N = "blue3", O = "red3", S = "goldenrod4", P = "darkorange3", F = "green4", Cl = "green4")[symbol]
  colour[is.na(colour)] <- "black"
  named <- symbol != "C" | charge != 0 | length(symbol) <= 2
  draw_labels(places$at[named], paste0(symbol, signs)[named], rim = NA, col = colour[named])
}

# For each bond, the side (1 for left) on which more bonds of its own order go on: the inside of an aromatic ring.
inner_sides <- function(parts, places) {
  ends <- matrix(parts$ends, nrow = 2)
  middles <- (places$from + places$to) / 2
  vapply(seq_along(middles), function(bond) {
    touching <- ends[1, ] %in% ends[, bond] | ends[2, ] %in% ends[, bond]
    weights <- touching * (1 + 2 * (parts$edge_labels == parts$edge_labels[bond]))
    if (sum(weights * Im((middles - middles[bond]) / (places$to - places$from)[bond])) < 0) -1 else 1
  }, 0)
}

element_symbols <- strsplit(paste(
  "* H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr",
  "Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt",
  "Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc",
  "Lv Ts Og"
), " ")[[1]]
