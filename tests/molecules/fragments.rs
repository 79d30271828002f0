//! The SMARTS, SMILES and names that `gaston mine` writes.
#![cfg(feature = "cli")]

use crate::common::folder::Folder;

const TABLE: &str = "smiles,name\nC1,bad\nCC=O,=1+1\nN,other\nC=O,\nO=CN,\"a|b, \"\"c\"\"\\\"\n";

#[test]
fn tables_give_the_notations_the_record_numbers_and_the_names() {
    let folder = Folder::with(&[("in.csv", TABLE)]);
    let mine = "mine in.csv --support 3 --skip-invalid --graph-ids --format";
    folder.prints(
        &format!("{mine} csv"),
        concat!(
            "id,support,kind,vertex_count,edge_count,smiles,smarts,code,graph_ids,graph_names\n",
            r#"0,3,path,2,1,C=O,[#6]=[#8],"dfs:(0,1,6,2,8)",1 3 4,"'=1+1||a\|b, ""c""\\""#,
            "\n"
        ),
    );
    folder.prints(
        &format!("{mine} jsonl"),
        concat!(
            r#"{"id":0,"support":3,"kind":"path","vertex_count":2,"edge_count":1,"smiles":"C=O","smarts":"[#6]=[#8]","#,
            r#""code":"dfs:(0,1,6,2,8)","vertices":[6,8],"edges":[[0,1,2]],"graph_ids":[1,3,4],"#,
            r#""graph_names":["=1+1",null,"a|b, \"c\"\\"]}"#,
            "\n"
        ),
    );
    assert!(folder.run(&format!("{mine} gspan"), 0).0.ends_with("\nx 1 3 4\n\n"));
}

#[test]
fn columns_without_content_are_left_out() {
    let folder = Folder::with(&[("in.smi", "C=O\n"), ("in.txt", "t\nv 0 6\n")]);
    for (input, middle) in [("in.smi", "smiles,smarts,"), ("in.txt", "")] {
        let header = format!("id,support,kind,vertex_count,edge_count,{middle}code,graph_ids\n");
        folder.prints(&format!("mine {input} --support 2 --graph-ids --format csv"), &header);
    }
}
