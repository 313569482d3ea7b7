"""Tell a program's author what is wrong with an answer, and which mistake is likely."""
