"""What the pages share. This is the only package that imports Streamlit, and it computes nothing itself."""
